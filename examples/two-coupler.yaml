# noisewave run examples/two-coupler.yaml --bench virtual
method: two-coupler
model: fully-differential
sweep: { start: 100 MHz, stop: 500 MHz, points: 41 }
ambient: 296.5 K
ifBandwidth: 5 MHz
detectorTime: 50 ms
