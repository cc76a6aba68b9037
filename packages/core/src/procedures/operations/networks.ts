import { formatHz } from "@noisewave/rf";
import type { NetworkSweep } from "../../kernel/contracts/capabilities.js";
import { defineOperation, type OperationContext } from "../../kernel/contracts/operation.js";
import type { NetworkReading, Reading, RecordReading } from "../../kernel/contracts/reading.js";
import { sweepSeconds } from "./timing.js";

type Calibration = RecordReading<{ name: string }>;

const METER = { role: "vna", capability: "sParameters" } as const;
const needs = ({ ifBandwidthHz, powerW, ports }: NetworkSweep) => [
  { ...METER, demand: { ifBandwidthHz, powerW, ports } },
];
const verify = (reading: Reading, { use }: OperationContext) =>
  use("vna", "sParameters").checkCalibration((reading as Calibration).value.name);

/** The standards of a cal unit that are swept, a port. */
const SWEEPS_A_PORT = 6;

/** Calibrates with the cal unit. The reading names the cal group, which stays on the instrument. */
export const calibrateVna = defineOperation<NetworkSweep>({
  name: "calibrate-vna",
  needs,
  seconds: (sweep) =>
    10 + SWEEPS_A_PORT * sweep.ports.length * sweepSeconds(sweep.frequencyHz, 1 / sweep.ifBandwidthHz),
  settings: ({ frequencyHz: hertz }) => ({
    calGroup: "made with the cal unit",
    sweep: `${hertz.length} points from ${formatHz(hertz[0])} to ${formatHz(hertz[hertz.length - 1])}`,
  }),
  async run(sweep, { use, runId }): Promise<Calibration> {
    const name = `noisewave-${runId}.cal`;
    await use("vna", "sParameters").calibrate(sweep, name);
    return { kind: "record", value: { name } };
  },
  verify,
});

/** Takes a cal group that is stored on the instrument. */
export const recallVnaCalibration = defineOperation<{ name: string }>({
  name: "recall-vna-calibration",
  needs: () => [METER],
  seconds: () => 1,
  settings: ({ name }) => ({ calGroup: name }),
  async run({ name }, { use }): Promise<Calibration> {
    await use("vna", "sParameters").checkCalibration(name);
    return { kind: "record", value: { name } };
  },
  verify,
});

/** `calibration` names the reading of one of the two operations above. */
export const measureNetwork = defineOperation<NetworkSweep & { calibration: string }>({
  name: "measure-network",
  needs,
  seconds: (sweep) => sweep.ports.length * sweepSeconds(sweep.frequencyHz, 1 / sweep.ifBandwidthHz),
  async run({ calibration, ...sweep }, { use, reading }): Promise<NetworkReading> {
    const s = await use("vna", "sParameters").measure(sweep, reading<Calibration>(calibration).value.name);
    return { kind: "network", frequencyHz: Float64Array.from(sweep.frequencyHz), s, vnaPorts: sweep.ports };
  },
});
