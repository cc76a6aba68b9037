# noisewave run examples/noise-fit.yaml --out results
# The data are simulated: a transistor stage behind nine sources.
method: noise-fit
referenceOhm: 50
data:
  table: { file: data/noise-figures.csv, scatter: 0.02 dB }
  dut: data/transistor-stage.s2p
