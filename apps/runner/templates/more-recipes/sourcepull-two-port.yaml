# yaml-language-server: $schema=../schemas/recipes/sourcepull-two-port.json
#
# A two-port's noise parameters, with a tuner. `noisewave methods sourcepull-two-port` lists its options.
method: sourcepull-two-port
sweep: { start: 2 GHz, stop: 3 GHz, points: 11 }
ambient: 296.5 K
ifBandwidth: 1 MHz
detectorTime: 250 ms
strategy: swept
states: 15
technique: y-factor
