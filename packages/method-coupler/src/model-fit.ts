import { imbalanceOf, type StageContext, warnOfSourceMismatch } from "@noisewave/core";
import { adjoint, differentialRow, type Matrix, magnitudeSquared, normSquared, toMixedMode } from "@noisewave/rf";
import { around, type Parts } from "./amplifier-models.js";
import { asMeasured } from "./known-hybrids.js";
import type { TwoCouplerOptions } from "./two-coupler-plan.js";

const CMRR_DB = { leastHigh: 20, mostBalanced: 1 };
/**
 * The share of a hybrid's power that is in the common mode. The first is 3.6° or 0.55 dB of imbalance, which costs the
 * ideal model up to 0.02 dB. At the second, 20°, the other models lean on their guess of the common-mode noise.
 */
const COMMON_SHARE = { ideal: 0.001, other: 0.03 };
/** Sdc21 this far below Sdd21 is 0.02 dB of the noise figure's gain. */
const CONVERSION_DB = -23;
const MISMATCHED = 0.1;

function commonShare(paths: Matrix): Float64Array {
  const differential = normSquared(differentialRow(paths.rows === 2 ? paths : adjoint(paths)));
  return normSquared(paths).map((all, p) => 1 - differential[p] / all);
}

type Gains = Partial<Record<"cmrrDb" | "sdd21Db" | "sdc21Db", Float64Array>>;

/** Warns of each side whose imbalance, with that of its fixture, is too much for the model. It gives where any is. */
function judgeBalance({ hybrids, fixtures }: Parts, context: StageContext<TwoCouplerOptions>): (p: number) => boolean {
  const { model } = context.options;
  const sides = ["input", "output"] as const;
  const { before, after } = around(asMeasured(hybrids, true, context), fixtures);
  const most = model === "ideal" ? COMMON_SHARE.ideal : COMMON_SHARE.other;
  const remedy =
    model === "ideal" ? "`model: balanced` or `fully-differential`, or `method: coupler`" : "`method: coupler`";
  const shares = sides.map((side) => {
    const paths = (side === "input" ? before : after).s21;
    const [share, { amplitudeDb, phaseDeg }] = [commonShare(paths), imbalanceOf(paths)];
    context.warn(
      "hybrid-imbalance",
      (p) =>
        `The ${side} hybrid${fixtures[side] ? " with its fixture" : ""} has an imbalance of ${Math.abs(amplitudeDb[p]).toFixed(2)} dB and ${Math.abs(phaseDeg[p]).toFixed(1)}°, too much for \`model: ${model}\`. Use ${remedy}.`,
      (p) => share[p] > most,
    );
    return share;
  });
  return (p) => shares.some((share) => share[p] > most);
}

/** The stage that warns where the amplifier or the hybrids are not what the model takes them for. */
export function judgeModel(values: Parts & Gains, context: StageContext<TwoCouplerOptions>): void {
  const { trial, warn, options } = context;
  if (trial) return;
  const { cmrrDb, sdd21Db, sdc21Db, hybrids, fixtures } = values;
  warnOfSourceMismatch(fixtures, context);
  const shown = asMeasured(hybrids, false, context).input.s22;
  const reflected =
    options.model === "balanced" ? normSquared(shown).map((sum) => sum / 2) : magnitudeSquared(toMixedMode(shown));
  warn(
    "hybrid-mismatch",
    `The input hybrid shows the amplifier a reflection above ${MISMATCHED}. The noise figure is the amplifier's at that source impedance, not at 50 Ω.`,
    (p) => reflected[p] > MISMATCHED ** 2,
  );
  const unbalanced = judgeBalance(values, context);
  if (!cmrrDb || !sdd21Db || !sdc21Db) return;
  const [misfit, why] = (
    {
      ideal: [(p: number) => cmrrDb[p] < CMRR_DB.leastHigh && unbalanced(p), "lets no common mode through the hybrids"],
      balanced: [
        (p: number) => Math.abs(cmrrDb[p]) > CMRR_DB.mostBalanced,
        "is for two independent amplifiers, with 0 dB",
      ],
      "fully-differential": [(p: number) => cmrrDb[p] < CMRR_DB.leastHigh, `is for ${CMRR_DB.leastHigh} dB or more`],
    } as const
  )[options.model];
  warn(
    "cmrr-misfit",
    (p) =>
      `The amplifier's CMRR is ${cmrrDb[p].toFixed(1)} dB, but \`model: ${options.model}\` ${why}. Choose another model, or \`method: coupler\`, which holds for any CMRR.`,
    misfit,
  );
  warn(
    "mode-conversion",
    "The amplifier turns enough common mode into differential mode (Sdc21) that `model: ideal` reads high. Choose another model, or `method: coupler`.",
    (p) => options.model === "ideal" && sdc21Db[p] - sdd21Db[p] > CONVERSION_DB,
  );
}
