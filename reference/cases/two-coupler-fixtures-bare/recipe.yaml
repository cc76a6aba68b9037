method: two-coupler
ambient: 296.5 K
model: balanced
dutIncludesFixtures: false
data:
  enr: enr.csv
  calibration: calibration.csv
  measurement: measurement.csv
  dut: dut.s4p
  inputCoupler: input-coupler.s3p
  outputCoupler: output-coupler.s3p
  inputFixture:
  - {file: input-1.s4p}
  - {file: input-2.s4p, temperature: 358 K}
  outputFixture:
  - {file: output-1.s4p, temperature: 77 K}
