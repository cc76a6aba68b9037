# yaml-language-server: $schema=../schemas/recipes/sourcepull.json
#
# A differential amplifier's noise parameters, with a tuner. `noisewave methods sourcepull` lists its options.
method: sourcepull
sweep: { start: 2 GHz, stop: 3 GHz, points: 11 }
ambient: 296.5 K
ifBandwidth: 1 MHz
detectorTime: 250 ms
strategy: swept
states: 15
