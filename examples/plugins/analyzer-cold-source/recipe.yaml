method: analyzer-cold-source
sweep: { start: 100 MHz, stop: 500 MHz, points: 5 }
ambient: 296.5 K
ifBandwidth: 5 MHz
detectorTime: 200 ms
limits:
  - { column: nfDb, max: 5 dB }
