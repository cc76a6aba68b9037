import { formatHz, InputError, type Matrix, magnitudeSquared, pointwise, range } from "@noisewave/rf";
import type { NetworkSweep } from "../../kernel/contracts/capabilities.js";
import { defineOperation, type OperationContext } from "../../kernel/contracts/operation.js";
import type { NetworkReading, Reading, RecordReading } from "../../kernel/contracts/reading.js";
import { hasGain } from "../compression.js";
import { sourceNeeds } from "./needs.js";
import { findCompression } from "./second-level.js";
import { sweepSeconds } from "./timing.js";

type Calibration = RecordReading<{ name: string }>;

const METER = { role: "vna", capability: "sParameters" } as const;
const needs = (sweep: NetworkSweep) => sourceNeeds("sParameters", sweep, sweep.ports, "networkPower");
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

/** Σ|Sij|² over the transmissions. */
function transmittedPower(s: Matrix): Float64Array {
  const ports = range(0, s.rows);
  const paths = ports.flatMap((to) => ports.filter((from) => from !== to).map((from) => magnitudeSquared(s, to, from)));
  return pointwise(s.points, (p) => paths.reduce((sum, path) => sum + path[p], 0));
}

/** `calibration` names the reading of one of the two operations above. A part with gain is refused if it is compressed. */
export const measureNetwork = defineOperation<NetworkSweep & { calibration: string }>({
  name: "measure-network",
  needs,
  seconds: (sweep) => sweep.ports.length * sweepSeconds(sweep.frequencyHz, 1 / sweep.ifBandwidthHz),
  async run({ calibration, ...sweep }, { use, reading }): Promise<NetworkReading> {
    const { name } = reading<Calibration>(calibration).value;
    const measure = (powerW: number) => use("vna", "sParameters").measure({ ...sweep, powerW }, name);
    const s = await measure(sweep.powerW);
    if (hasGain(s)) {
      const measureGain = async (powerW: number) => transmittedPower(await measure(powerW));
      const gain = transmittedPower(s);
      const compression = await findCompression({
        ...sweep,
        what: "The amplifier",
        key: "networkPower",
        gain,
        measureGain,
      });
      if (compression) throw new InputError(compression);
    }
    return { kind: "network", frequencyHz: Float64Array.from(sweep.frequencyHz), s, vnaPorts: sweep.ports };
  },
});
