# noisewave run examples/sourcepull.yaml --bench virtual
method: sourcepull
sweep: { start: 2 GHz, stop: 3 GHz, points: 41 }
ambient: 296.5 K
ifBandwidth: 1 MHz
detectorTime: 250 ms
strategy: swept
states: 15
maxGamma: 0.8
