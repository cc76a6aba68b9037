# yaml-language-server: $schema=../schemas/recipes/coupler.json
#
# A differential amplifier with a 180° hybrid on its outputs. `noisewave methods coupler` lists its options.
method: coupler
sweep: { start: 100 MHz, stop: 500 MHz, points: 21 }
ambient: 296.5 K
ifBandwidth: 1 MHz
detectorTime: 250 ms
