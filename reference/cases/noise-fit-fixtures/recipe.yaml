method: noise-fit
ambient: 301 K
dutIncludesFixtures: false
data: {table: table.csv, dut: dut.s2p, inputFixture: input-fixture.s2p, outputFixture: output-fixture.s2p}
