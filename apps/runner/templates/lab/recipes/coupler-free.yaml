# yaml-language-server: $schema=../schemas/recipes/coupler-free.json
#
# A differential amplifier on a four-port VNA, with no coupler. `noisewave methods coupler-free` lists its options.
method: coupler-free
sweep: { start: 100 MHz, stop: 500 MHz, points: 41 }
ambient: 296.5 K
ifBandwidth: 1 MHz
detectorTime: 250 ms
# tags: { serial: "0042", lot: A7 }
# reuse: run:last # an earlier run's calibration
# limits:
#   - { column: nfDb, max: 5 dB }
