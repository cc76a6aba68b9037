# yaml-language-server: $schema=../schemas/recipes/y-factor.json
#
# A two-port amplifier, with a noise source and an analyzer. `noisewave methods y-factor` lists its options.
method: y-factor
sweep: { start: 100 MHz, stop: 500 MHz, points: 21 }
ambient: 296.5 K
ifBandwidth: 1 MHz
detectorTime: 250 ms
