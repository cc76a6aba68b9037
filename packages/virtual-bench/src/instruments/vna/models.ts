export interface VnaModel {
  dialect: "zva" | "znx" | "pna";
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
  /** Default: 4. */
  ports?: 2 | 4;
  /** What the generator reaches before its attenuator, if the instrument takes other levels without a word. */
  generatorDbm?: { least: number; most: number };
  /** What a point takes however wide the IF filter is. Default: nothing. */
  shortestPointSeconds?: number;
}

/** Wide IF filters, each port's source attenuator (on a ZNB: the extended power range), and its receiver attenuator. */
export const VNA_OPTIONS = ["K17", "B21", "B22", "B23", "B24", "B31", "B32", "B33", "B34"] as const;
const WITHOUT_K17_HZ = 1e6;
/** A ZNB's overhead shows at 1 to 10 µs a point. */
const REALISTIC_POINT_SECONDS = 3.5e-6;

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
    options: VNA_OPTIONS.map((option) => `ZVA24-${option}`),
    minHz: 10e6,
    maxHz: 24e9,
    maxPoints: 60_001,
    bandwidthSteps: [1, 2, 5],
    maxBandwidthHz: 5e6,
    detectors: ["SAM", "RMS", "PEAK", "AVG"],
    noiseBandwidthRatio: 0.87,
    generatorDbm: { least: -40, most: 13 },
  },
  znb: {
    ...ZNX,
    model: "ZNB8-4Port",
    serial: "1311601044900001",
    firmware: "3.45.virtual",
    options: VNA_OPTIONS.map((option) => `ZNB8-${option}`),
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
    options: VNA_OPTIONS.map((option) => `ZNA26-${option}`),
    minHz: 10e6,
    maxHz: 26.5e9,
    maxBandwidthHz: 30e6,
    noiseBandwidthRatio: 1.08,
  },
} as const satisfies Record<string, VnaModel>;

export const hasOption = ({ options }: VnaModel, option: string): boolean =>
  options.some((each) => each.endsWith(`-${option}`));

/** A model with only the `installed` options and so many ports. */
export function equipped(
  model: VnaModel,
  { installed = VNA_OPTIONS, ports, realistic }: { installed?: readonly string[]; ports: 2 | 4; realistic: boolean },
): VnaModel {
  const [family] = model.model.split("-");
  const fitted = installed.filter((option) => option === "K17" || Number(option.at(-1)) <= ports);
  return {
    ...model,
    model: `${family}-${ports}Port`,
    ports,
    options: fitted.map((option) => `${family}-${option}`),
    maxBandwidthHz: fitted.includes("K17") ? model.maxBandwidthHz : WITHOUT_K17_HZ,
    shortestPointSeconds: realistic ? REALISTIC_POINT_SECONDS : 0,
  };
}
