# noisewave run examples/cold-source.yaml --bench virtual
method: cold-source
sweep: { start: 100 MHz, stop: 500 MHz, points: 41 }
ambient: 296.5 K
ifBandwidth: 5 MHz
detectorTime: 50 ms
