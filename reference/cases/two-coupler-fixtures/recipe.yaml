method: two-coupler
ambient: 296.5 K
model: fully-differential
dutIncludesFixtures: true
data:
  enr: enr.csv
  calibration: calibration.csv
  measurement: measurement.csv
  dut: dut.s4p
  inputCoupler: input-coupler.s3p
  outputCoupler: output-coupler.s3p
  inputFixture:
  - {plus: input-1-plus.s2p, minus: input-1-minus.s2p, temperature: 77 K}
  outputFixture:
  - {plus: output-1-plus.s2p, minus: output-1-minus.s2p, temperature: 358 K}
