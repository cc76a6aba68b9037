# yaml-language-server: $schema=../schemas/recipes/noise-matrix.json
#
# A differential amplifier's whole noise matrix, with terminations on two switches. `noisewave methods noise-matrix` lists its options.
method: noise-matrix
sweep: { start: 200 MHz, stop: 400 MHz, points: 11 }
ambient: 296.5 K
ifBandwidth: 1 MHz
detectorTime: 250 ms
sources: switch
