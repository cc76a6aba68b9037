method: sourcepull-two-port
ambient: 299 K
data:
  dut: dut.s2p
  enr: enr.csv
  states:
  - {tuner: s01-tuner.s2p, receiverColdHot: s01-receiver.csv, outputColdHot: s01-output.csv}
  - {tuner: s02-tuner.s2p, receiverColdHot: s02-receiver.csv, outputColdHot: s02-output.csv}
  - {tuner: s03-tuner.s2p, receiverColdHot: s03-receiver.csv, outputColdHot: s03-output.csv}
  - {tuner: s04-tuner.s2p, receiverColdHot: s04-receiver.csv, outputColdHot: s04-output.csv}
  - {tuner: s05-tuner.s2p, receiverColdHot: s05-receiver.csv, outputColdHot: s05-output.csv}
  - {tuner: s06-tuner.s2p, receiverColdHot: s06-receiver.csv, outputColdHot: s06-output.csv}
  - {tuner: s07-tuner.s2p, receiverColdHot: s07-receiver.csv, outputColdHot: s07-output.csv}
