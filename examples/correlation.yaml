# noisewave run examples/correlation.yaml --bench virtual
method: correlation
sweep: { start: 100 MHz, stop: 500 MHz, points: 11 }
ambient: 296.5 K
ifBandwidth: 1 MHz
samples: 100000
