// A device's gains and matches, whichever of its sides are differential.
import {
  commonModeNoiseFactor,
  type DrivenDevice,
  differenceOf,
  Formula,
  fuse,
  fuseReal,
  type Matrix,
  range,
  type Sides,
} from "@noisewave/rf";
import type { Column } from "../kernel/contracts/result.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import { inDb, mixedModeColumns, mixedModeGains } from "./columns.js";
import type { DeviceShape } from "./device-shape.js";

/** The differential mode (0) or the common one (1) of a pair of rows. A single row stays as it is. */
function modeOfRows(m: Formula, mode: number): Formula {
  if (m.rows === 1 || mode === 0) return m.differential();
  return Formula.of([range(0, m.cols).map((col) => m.element(0, col).plus(m.element(1, col)).scaled(Math.SQRT1_2))]);
}

const powerInMode = [0, 1].map((mode) =>
  fuse((m) => [modeOfRows(modeOfRows(m, mode).adjoint(), mode).squared().real()]),
);

/** |m|² in dB from a mode to the same: the differential one (0) or the common one (1) of a pair, or a single port's. */
const inMode = (m: Matrix, mode: 0 | 1): Float64Array => inDb(powerInMode[mode](m)[0]);

const gain = (label: string, headline = false): Column => ({ label, unit: "dB", plot: "Mixed-mode gains", headline });

export function gainColumns({ inputs, outputs }: DeviceShape): Record<string, Column> {
  const { cmrrDb } = mixedModeColumns;
  if (inputs === 2 && outputs === 2) return mixedModeColumns;
  if (outputs === 2) return { sds21Db: gain("Sds21", true), scs21Db: gain("Scs21"), cmrrDb };
  const gainDb = { label: "Gain", unit: "dB", plot: "Gain", headline: true };
  return inputs === 2 ? { gainDb, ssd21Db: gain("Ssd21"), ssc21Db: gain("Ssc21"), cmrrDb } : { gainDb };
}

/** The stage that gives `gainColumns`. A three-port's CMRR is its differential gain over its common-mode gain. */
export function deviceGains({ device }: { device: Sides }): Partial<Record<`${string}Db`, Float64Array>> {
  const { rows: outputs, cols: inputs } = device.s21;
  if (inputs === 2 && outputs === 2) return mixedModeGains({ device });
  const differential = inMode(device.s21, 0);
  if (inputs === 1 && outputs === 1) return { gainDb: differential };
  const common = inMode(device.s21, 1);
  const cmrrDb = differenceOf(differential, common);
  return outputs === 2
    ? { sds21Db: differential, scs21Db: common, cmrrDb }
    : { gainDb: differential, ssd21Db: differential, ssc21Db: common, cmrrDb };
}

/** Each reflection of one side, `11` or `22`: its column's name and label, and its mode. */
const reflectionsOf = (ports: number, side: "11" | "22") =>
  (ports === 1 ? [""] : ["dd", "cc"]).map((modes, mode) => ({
    name: `s${modes}${side}Db`,
    label: `S${modes}${side}`,
    mode: mode as 0 | 1,
  }));

/** A perfect match has no figure in dB, which needs no warning. */
export function matchColumns({ inputs, outputs }: DeviceShape): Record<string, Column> {
  const reflections = [...reflectionsOf(inputs, "11"), ...reflectionsOf(outputs, "22")];
  return Object.fromEntries(
    reflections.map(({ name, label }) => [name, { label, unit: "dB", plot: "Match", explainsGaps: true }]),
  );
}

/** The stage that gives `matchColumns`. */
export function deviceMatches({ device }: { device: Sides }): Partial<Record<`s${string}Db`, Float64Array>> {
  const columnsOf = (m: Matrix, side: "11" | "22") =>
    reflectionsOf(m.rows, side).map(({ name, mode }) => [name, inMode(m, mode)]);
  return Object.fromEntries([...columnsOf(device.s11, "11"), ...columnsOf(device.s22, "22")]);
}

export const commonModeColumns = {
  commonModeNfDb: { label: "Common-mode noise figure", unit: "dB", plot: "Common-mode noise", explainsGaps: true },
} satisfies Record<string, Column>;

/** A gain this far under the differential one is rounding, in a file of a perfectly symmetric circuit. */
const NO_GAIN = 1e-14;

const whereGainIs = fuseReal((factor, gain, forward) =>
  forward.element(0, 0).squared().scaled(NO_GAIN).ifAtLeast(gain, Number.NaN, factor),
);

/** The stage that gives `commonModeColumns`: the noise figure with the sum of the outputs in place of their difference. */
export function commonModeNoiseFigure(
  { driven, outputCovariance }: { driven: DrivenDevice; outputCovariance: Matrix },
  { warn }: StageContext,
): { commonModeNfDb: Float64Array } {
  const { factor, gain } = commonModeNoiseFactor(driven, outputCovariance);
  const shown = whereGainIs(factor, gain, driven.forward);
  warn(
    "common-mode-unresolved",
    "The common-mode output noise is too small for these readings to resolve, so commonModeNfDb is empty. Average longer if you need it.",
    (p) => shown[p] <= 0,
  );
  return { commonModeNfDb: inDb(shown) };
}
