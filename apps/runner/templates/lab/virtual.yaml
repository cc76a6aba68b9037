# yaml-language-server: $schema=schemas/bench.json
#
# Simulated instruments on this computer, for trying recipes. `--bench virtual` is the same with every default.
virtual:
  vna: zva
  errors: typical
  seed: 1
