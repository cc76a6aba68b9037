# noisewave run examples/noise-matrix.yaml --bench virtual
method: noise-matrix
sweep: { start: 200 MHz, stop: 400 MHz, points: 11 }
ambient: 296.5 K
ifBandwidth: 1 MHz
detectorTime: 250 ms
sources: terminations
data: { targetSource: 200 ohm }
