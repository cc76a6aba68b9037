# Front end 252A of the LEDA radio telescope, from github.com/telegraphic/leda_cal2 at 8b7a35c.
# Copy this recipe into its folder cal_data, and run it there. For another front end, replace 252A.
method: sourcepull-receiver
ambient: 305.15 K
band: { from: 40 MHz, to: 80 MHz }
files: { unit: counts, frequencyUnit: MHz }
data:
  receivers: [{ file: 252A/252A.lna.rl.s2p, ports: [2] }]
  states:
    - source: { file: open0702.csv, behind: [cable_0p9.csv] }
      outputNoise: 252A/ant_252A.SW0.0p9m.OPEN.skypath.dat
    - source: { file: short0702.csv, behind: [cable_0p9.csv] }
      outputNoise: 252A/ant_252A.SW0.0p9m.SHORT.skypath.dat
    - source: { file: R50p9_0702.csv, behind: [cable_0p9.csv] }
      outputNoise: 252A/ant_252A.SW0.0p9m.TERM.skypath.dat
    - source: { file: c47pF_0702.csv, behind: [hirose_adapter.csv, cable_0p9.csv] }
      outputNoise: 252A/ant_252A.SW0.0p9m.47pf.skypath.dat
    - source: { file: c66pF_0702.csv, behind: [hirose_adapter.csv, cable_0p9.csv] }
      outputNoise: 252A/ant_252A.SW0.0p9m.66pf.skypath.dat
    - source: { file: open0702.csv, behind: [cable_2m.csv] }
      outputNoise: 252A/ant_252A.SW0.2p0m.OPEN.skypath.dat
    - source: { file: short0702.csv, behind: [cable_2m.csv] }
      outputNoise: 252A/ant_252A.SW0.2p0m.SHORT.skypath.dat
    - source: { file: R50p9_0702.csv, behind: [cable_2m.csv] }
      outputNoise: 252A/ant_252A.SW0.2p0m.TERM.skypath.dat
    - source: { file: c47pF_0702.csv, behind: [hirose_adapter.csv, cable_2m.csv] }
      outputNoise: 252A/ant_252A.SW0.2p0m.47pf.skypath.dat
    - source: { file: c66pF_0702.csv, behind: [hirose_adapter.csv, cable_2m.csv] }
      outputNoise: 252A/ant_252A.SW0.2p0m.66pf.skypath.dat
    - source: { file: 346-7bw3.off.s11.s2p, ports: [2] }
      outputNoise: 252A/ant_252A.SW0.yf346-7.off.skypath.dat
    - source: { file: 346-7bw3.on.s11.s2p, ports: [2], enr: 7.95 dB }
      outputNoise: 252A/ant_252A.SW0.yf346-7.on.skypath.dat
