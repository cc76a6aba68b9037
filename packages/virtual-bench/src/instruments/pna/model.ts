import { VNA_OPTIONS, type VnaModel } from "../vna/models.js";

const STEPS = [1, 1.5, 2, 3, 5, 7];
const NARROW = [1, 10, 100, 1e3, 1e4, 1e5].flatMap((decade) => STEPS.map((step) => step * decade));

export const IF_BANDWIDTHS = [
  ...NARROW.filter((hertz) => hertz !== 1.5 && hertz <= 200e3),
  ...[280e3, 360e3, 600e3, 1e6, 1.5e6, 2e6, 3e6, 5e6, 7e6, 10e6, 15e6],
];

/** The narrowest filter that is at least so wide. */
export const filterAbove = (hertz: number): number => IF_BANDWIDTHS.find((filter) => filter >= hertz) ?? 15e6;

/** "LF Auto BW" of an N5242B, from Keysight's help: up to each frequency, the IF bandwidth is this share of its setting. */
const CUTS = [
  { upToHz: 53e6, share: 0.05 },
  { upToHz: 105e6, share: 0.1 },
  { upToHz: 146e6, share: 0.14 },
  { upToHz: 205e6, share: 0.29 },
  { upToHz: 250e6, share: 0.5 },
];

export const cutBandwidth = (settingHz: number, hertz: number): number =>
  filterAbove(settingHz * (CUTS.find(({ upToHz }) => hertz <= upToHz)?.share ?? 1));

/** A PNA-X with source and receiver attenuators, which the shared test set knows by the names of R&S's options. */
export const pnaModel = (ports: 2 | 4): VnaModel => ({
  dialect: "pna",
  vendor: "Keysight Technologies",
  model: "N5242B",
  serial: "MY900001",
  firmware: "A.17.20.07.virtual",
  options: VNA_OPTIONS.map((option) => `N5242B-${option}`),
  ports,
  minHz: 10e6,
  maxHz: 26.5e9,
  maxPoints: 100_003,
  bandwidthSteps: STEPS,
  maxBandwidthHz: 15e6,
  detectors: ["SAM", "AMP"],
  noiseBandwidthRatio: 1.04,
  generatorDbm: { least: -30, most: 13 },
});
