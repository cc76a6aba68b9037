method: cold-source
ambient: 296.5 K
noiseBandwidth: 1 MHz
dutIncludesFixtures: false
data:
  dut: dut.s2p
  receiverNoise: receiver.csv
  outputNoise: output.csv
  receivers: [rx3.s2p]
  inputFixture:
  - {file: input-1.s2p}
  - {file: input-2.s2p, temperature: 358 K}
  outputFixture:
  - {file: output-1.s2p, temperature: 77 K}
