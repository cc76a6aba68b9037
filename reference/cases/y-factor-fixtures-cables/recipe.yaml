method: y-factor
ambient: 296.5 K
data:
  enr: enr.csv
  calibration: calibration.csv
  measurement: measurement.csv
  inputFixture:
  - {file: input-1.s2p}
  - {file: input-2.s2p, temperature: 358 K}
  outputFixture:
  - {file: output-1.s2p, temperature: 77 K}
