# noisewave run examples/sourcepull-receiver.yaml --out results
# The data are simulated: a whole receiver behind a load, a noise source, and an open and a short on two cables.
method: sourcepull-receiver
ambient: 305.15 K
files: { unit: counts, frequencyUnit: MHz }
data:
  receivers: [data/receiver/rx3.s1p]
  targetSource: 200 ohm
  states:
    - source: data/receiver/load.s1p
      outputNoise: data/receiver/load.dat
    - source: { file: data/receiver/hot.s1p, enr: 8 dB }
      outputNoise: data/receiver/hot.dat
    - source: { file: data/receiver/open.s1p, behind: [data/receiver/shortcable.s2p] }
      outputNoise: data/receiver/open-shortcable.dat
    - source: { file: data/receiver/short.s1p, behind: [data/receiver/shortcable.s2p] }
      outputNoise: data/receiver/short-shortcable.dat
    - source: { file: data/receiver/open.s1p, behind: [data/receiver/longcable.s2p] }
      outputNoise: data/receiver/open-longcable.dat
    - source: { file: data/receiver/short.s1p, behind: [data/receiver/longcable.s2p] }
      outputNoise: data/receiver/short-longcable.dat
