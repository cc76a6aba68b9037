method: sourcepull
ambient: 301 K
noiseBandwidth: 1 MHz
dutIncludesFixtures: true
outputMismatch: coupled
data:
  dut: mounted.s4p
  inputFixture: input-fixture.s4p
  outputFixture: output-fixture.s4p
  receivers: [rx3.s1p, rx4.s1p]
  states:
  - {tuner: s01-tuner.s4p, receiverNoise: s01-receivers.csv, outputNoise: s01-outputs.csv, cascade: s01-cascade.s4p}
  - {tuner: s02-tuner.s4p, receiverNoise: s02-receivers.csv, outputNoise: s02-outputs.csv, cascade: s02-cascade.s4p}
  - {tuner: s03-tuner.s4p, receiverNoise: s03-receivers.csv, outputNoise: s03-outputs.csv, cascade: s03-cascade.s4p}
  - {tuner: s04-tuner.s4p, receiverNoise: s04-receivers.csv, outputNoise: s04-outputs.csv, cascade: s04-cascade.s4p}
  - {tuner: s05-tuner.s4p, receiverNoise: s05-receivers.csv, outputNoise: s05-outputs.csv, cascade: s05-cascade.s4p}
  - {tuner: s06-tuner.s4p, receiverNoise: s06-receivers.csv, outputNoise: s06-outputs.csv, cascade: s06-cascade.s4p}
  - {tuner: s07-tuner.s4p, receiverNoise: s07-receivers.csv, outputNoise: s07-outputs.csv, cascade: s07-cascade.s4p}
