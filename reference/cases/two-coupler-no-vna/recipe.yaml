method: two-coupler
ambient: 301 K
model: ideal
data:
  enr: enr.csv
  calibration: calibration.csv
  measurement: measurement.csv
  inputCouplerYFactor: [input-coupler-plus.csv, input-coupler-minus.csv]
  outputCouplerYFactor: [output-coupler-plus.csv, output-coupler-minus.csv]
