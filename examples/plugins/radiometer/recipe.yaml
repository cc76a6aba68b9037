method: radiometer
sweep: { start: 100 MHz, stop: 500 MHz, points: 5 }
ambient: 296.5 K
uncertainty: { radiometerScale: 2 % }
