# yaml-language-server: $schema=../schemas/recipes/cold-source.json
#
# A two-port amplifier on a VNA, with a load on its input. `noisewave methods cold-source` lists its options.
method: cold-source
sweep: { start: 100 MHz, stop: 500 MHz, points: 21 }
ambient: 296.5 K
ifBandwidth: 1 MHz
detectorTime: 250 ms
