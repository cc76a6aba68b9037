import { inDb, type StageContext, withExtraTerms } from "@noisewave/core";
import { constant, differenceOf, fuse, noiseParametersOf, productOf, solveForm, UNPHYSICAL, Z0 } from "@noisewave/rf";
import { type Figures, factorBehind, PULLED } from "./figures.js";
import type { Solved } from "./solve.js";

const inPolarForm = fuse((re, im) => {
  const gamma = re.plus(im.timesJ());
  const degrees = gamma.angle().scaled(180 / Math.PI);
  return [gamma.squared().root().real(), degrees.real()];
});

/**
 * The stage that gives the noise parameters that a source-pull with equal paths would find: the matrix gives F behind five
 * reflections, the same on each input, and the four parameters are fitted to these. With one input that is exact.
 */
export function noiseParameters({ solved, figures }: { solved: Solved; figures: Figures }, context: StageContext) {
  const { points, trial, warn } = context;
  const { matched, pulled } = figures.driven;
  const inputs = matched.forward.cols;
  const states = PULLED.map(([re, im], i) => {
    const factor = withExtraTerms(factorBehind(pulled[i], solved).factor, context);
    const value = productOf(differenceOf(factor, 1), 1 - re * re - im * im);
    return { gammaRe: constant(points, re), gammaIm: constant(points, im), value, weight: constant(points, 1) };
  });
  const { fMin, rnOhm, gammaOptRe, gammaOptIm, faults, referenceOhm } = noiseParametersOf(
    solveForm(states),
    inputs * Z0,
  );
  const [gammaOptMag, gammaOptDeg] = inPolarForm(gammaOptRe, gammaOptIm);
  const columns = { nfMinDb: inDb(fMin), rnOhm, gammaOptMag, gammaOptDeg, gammaOptRe, gammaOptIm };
  if (trial) return columns;

  const seenFaults = figures.whereShown("the noise parameters", faults);
  for (const [index, fault] of UNPHYSICAL.entries()) {
    const message = `The noise parameters are unphysical, with ${fault}, and are left empty. Average longer, and check the calibration.`;
    warn("unphysical-fit", message, (p) => seenFaults[p] === index + 1);
  }
  const shown = (column: Float64Array) => column.map((value, p) => (seenFaults[p] === 0 ? value : Number.NaN));
  return {
    ...Object.fromEntries(Object.entries(columns).map(([name, column]) => [name, shown(column)])),
    referenceOhm: constant(points, referenceOhm),
  };
}
