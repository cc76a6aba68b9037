# yaml-language-server: $schema=../schemas/recipes/two-coupler.json
#
# A differential amplifier between two hybrids, with a noise source. `noisewave methods two-coupler` lists its options.
method: two-coupler
sweep: { start: 100 MHz, stop: 500 MHz, points: 21 }
ambient: 296.5 K
ifBandwidth: 1 MHz
detectorTime: 250 ms
model: fully-differential
