method: coupler-free
ambient: 296.5 K
noiseBandwidth: 1 MHz
dutIncludesFixtures: true
data:
  dut: dut.s4p
  receiverNoise: receivers.csv
  outputNoise: outputs.csv
  receivers: [rx3.s2p, rx4.s2p]
  inputFixture:
  - {plus: input-1-plus.s2p, minus: input-1-minus.s2p, temperature: 77 K}
  outputFixture:
  - {plus: output-1-plus.s2p, minus: output-1-minus.s2p, temperature: 358 K}
