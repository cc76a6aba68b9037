# noisewave run examples/cold-source.yaml --bench virtual
method: cold-source
sweep: { start: 100 MHz, stop: 500 MHz, points: 41 }
ambient: 296.5 K
ifBandwidth: 1 MHz
detectorTime: 250 ms
