method: __NAME__
sweep: { start: 100 MHz, stop: 500 MHz, points: 41 }
