method: two-coupler
ambient: 296.5 K
model: ideal
data:
  enr: enr.csv
  calibration: calibration.csv
  measurement: measurement.csv
  inputCouplerYFactor: [input-coupler-plus.csv, input-coupler-minus.csv]
  outputCouplerYFactor: [output-coupler-plus.csv, output-coupler-minus.csv]
  inputFixture:
  - {file: input-1.s4p}
  - {file: input-2.s4p, temperature: 358 K}
  outputFixture:
  - {file: output-1.s4p, temperature: 77 K}
