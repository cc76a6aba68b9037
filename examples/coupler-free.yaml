# noisewave run examples/coupler-free.yaml --bench virtual
method: coupler-free
sweep: { start: 100 MHz, stop: 500 MHz, points: 41 }
ambient: 296.5 K
ifBandwidth: 1 MHz
detectorTime: 250 ms
