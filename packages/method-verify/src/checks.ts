// Each check is a column with a limit, and a warning that says what to do where it is missed.
import type { Column, Findings, Limit } from "@noisewave/core";
import type { Setup } from "./setup.js";

interface Check {
  column: Column;
  /** How far from zero it may be, or undefined where this set-up cannot measure it. docs/verify.md gives the reasons. */
  most(setup: Setup): number | undefined;
  code: string;
  /** `size` has its unit. */
  fault(size: string, setup: Setup): string;
}

const judged = (label: string, unit: string, headline = false): Column => ({ label, unit, diagnostic: true, headline });

const CHECKS = {
  knownNoiseErrorDb: {
    column: { ...judged("Known noise's error", "dB", true), plot: "Known noise" },
    most: ({ onVna, withPad }) => (onVna ? 0.3 : withPad ? 0.5 : undefined),
    code: "known-noise-wrong",
    fault: (size, { onVna }) =>
      `The known noise reads ${size} off its true value, and a noise figure would be off by as much. ${
        onVna
          ? "If that is alike at all frequencies and on all receivers, the noise bandwidth is wrong: put the measured one in the bench file. If not, check the ENR table, the power calibration, the adapter, and the receivers' low-pass filters."
          : "Check the pad's loss, and the analyzer's match and linearity."
      }`,
  },
  levelErrorDb: {
    column: judged("Analyzer's level error", "dB"),
    most: ({ onVna }) => (onVna ? undefined : 3),
    code: "analyzer-level-wrong",
    fault: (size) =>
      `The analyzer reads the noise source ${size} off its ENR table, which is more than an analyzer errs. Check that the table is this noise source's, the analyzer's reference level offset, and its noise bandwidth.`,
  },
  linearityDb: {
    column: judged("Non-linearity", "dB"),
    most: ({ onVna, withPad }) => (withPad ? (onVna ? 0.15 : 0.3) : undefined),
    code: "not-linear",
    fault: (size) =>
      `Without the pad, the noise source reads ${size} off what it reads through it, so a receiver is not linear, or the pad's loss is not as taken. A negative figure is compression: give the receiver a narrower filter or less gain.`,
  },
  driftDb: {
    column: judged("Drift", "dB"),
    most: () => 0.05,
    code: "drifting",
    fault: (size) =>
      `A receiver or the noise source moved by ${size} between the first reading and the last. Let both warm up and keep them out of draughts. Until they are steady, measure with \`repeatReceivers: true\` on a VNA, and do not \`reuse\` a calibration.`,
  },
  openDelayPs: {
    column: judged("Delay of an open port", "ps"),
    most: ({ onVna }) => (onVna ? 30 : undefined),
    code: "port-extension",
    fault: (size) =>
      `An open VNA port lies ${size} from its calibration plane. A port extension or a de-embedding is left on, or an adapter is on the cable. Switch it off or take it off, and calibrate again.`,
  },
  openReflectionDb: {
    column: judged("Reflection of an open port", "dB"),
    most: ({ onVna }) => (onVna ? 0.3 : undefined),
    code: "port-loss",
    fault: (size) =>
      `An open VNA port reflects ${size}, where it should reflect 0 dB. A de-embedding or a loss offset is left on, or the calibration is not of these cables. Switch it off, and calibrate again.`,
  },
} satisfies Record<string, Check>;

type CheckName = keyof typeof CHECKS;

const checksOf = (setup: Setup) =>
  (Object.entries(CHECKS) as [CheckName, Check][]).flatMap(([name, check]) => {
    const most = check.most(setup);
    return most === undefined ? [] : [{ ...check, name, most }];
  });

export const checkColumns = (setup: Setup): Record<string, Column> =>
  Object.fromEntries(checksOf(setup).map(({ name, column }) => [name, column]));

export const checkLimits = (setup: Setup): Limit[] =>
  checksOf(setup).map(({ name, most }) => ({ column: name, min: -most, max: most }));

/** Warns of each of these series that misses its limit, and gives them back as a stage's columns. */
export function judge<Series extends Partial<Record<CheckName, Float64Array[]>>>(
  series: Series,
  setup: Setup,
  { warn }: Findings,
): Series {
  for (const { name, most, code, column, fault } of checksOf(setup)) {
    const values = series[name];
    if (!values) continue;
    const worst = (p: number) => values.map((each) => each[p]).reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a));
    warn(
      code,
      (p) => fault(`${worst(p).toFixed(2)} ${column.unit}`, setup),
      (p) => Math.abs(worst(p)) > most,
    );
  }
  return series;
}
