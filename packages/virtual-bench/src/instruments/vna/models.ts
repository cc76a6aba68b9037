export interface VnaModel {
  dialect: "zva" | "znx";
  vendor: string;
  model: string;
  serial: string;
  firmware: string;
  options: readonly string[];
  minHz: number;
  maxHz: number;
  maxPoints: number;
  bandwidthSteps: readonly number[];
  maxBandwidthHz: number;
  detectors: readonly string[];
  /** One sideband's noise bandwidth over the IF bandwidth, at normal selectivity. Made up: R&S gives none. */
  noiseBandwidthRatio: number;
}

const OPTIONS = ["K17", "B31", "B32", "B33", "B34"];
const ZNX = {
  dialect: "znx",
  vendor: "Rohde-Schwarz",
  maxPoints: 100_001,
  bandwidthSteps: [1, 1.5, 2, 3, 5, 7],
  detectors: ["SAM", "AVG", "AMP"],
} as const;

export const VNA_MODELS = {
  zva: {
    dialect: "zva",
    vendor: "Rohde&Schwarz",
    model: "ZVA24-4Port",
    serial: "1145111026900001",
    firmware: "4.11.virtual",
    options: OPTIONS.map((option) => `ZVA24-${option}`),
    minHz: 10e6,
    maxHz: 24e9,
    maxPoints: 60_001,
    bandwidthSteps: [1, 2, 5],
    maxBandwidthHz: 5e6,
    detectors: ["SAM", "RMS", "PEAK", "AVG"],
    noiseBandwidthRatio: 0.87,
  },
  znb: {
    ...ZNX,
    model: "ZNB8-4Port",
    serial: "1311601044900001",
    firmware: "3.45.virtual",
    options: OPTIONS.map((option) => `ZNB8-${option}`),
    minHz: 9e3,
    maxHz: 8.5e9,
    maxBandwidthHz: 10e6,
    noiseBandwidthRatio: 1.12,
  },
  zna: {
    ...ZNX,
    model: "ZNA26-4Port",
    serial: "1332450024900001",
    firmware: "2.90.virtual",
    options: OPTIONS.map((option) => `ZNA26-${option}`),
    minHz: 10e6,
    maxHz: 26.5e9,
    maxBandwidthHz: 30e6,
    noiseBandwidthRatio: 1.08,
  },
} as const satisfies Record<string, VnaModel>;
