method: two-coupler
ambient: 296.5 K
model: fully-differential
mismatch: correct
data: {enr: enr.csv, calibration: calibration.csv, measurement: measurement.csv, dut: dut.s4p, inputCoupler: input-coupler.s3p, outputCoupler: output-coupler.s3p}
