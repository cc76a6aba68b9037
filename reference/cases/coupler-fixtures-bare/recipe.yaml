method: coupler
ambient: 296.5 K
noiseBandwidth: 1 MHz
dutIncludesFixtures: false
data:
  dut: dut.s4p
  receiverNoise: receivers.csv
  outputNoise: outputs.csv
  coupler: coupler.s3p
  straight: straight.csv
  crossed: crossed.csv
  inputFixture:
  - {file: input-1.s4p}
  - {file: input-2.s4p, temperature: 358 K}
  outputFixture:
  - {file: output-1.s4p, temperature: 77 K}
