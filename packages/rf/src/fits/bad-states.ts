// Finds the rows of a weighted fit that do not belong. Bad rows can hide one another, so it first strips the worst ones
// until the rest agree, and then takes back each one that the rest can explain.
import { range } from "../math/range.js";
import type { PointFit } from "./point-fit.js";

/** A bad state is off by five standard deviations or more, */
const SIGNIFICANT = 5 ** 2;
/** and by this share of its size (0.1 dB), so that precise data lose no state to a slight error of the model. */
const MATERIAL = 0.023;
/** Leaving out any other state in its place must fit worse, by three standard deviations. */
const DISTINCT = 3 ** 2;
/** Under this, a row's share of the residuals is rounding: the others cannot check it. */
const UNCHECKED = 1e-9;

/**
 * Among more rows than this, none has the leverage to hide or to mimic another. So the search takes them in batches and
 * passes over pairs and rivals, which keeps its time in proportion to their number.
 */
const MANY = 32;

const agree = (misfit: number, spare: number): boolean => misfit <= SIGNIFICANT + spare;

/** The variance of a residual: as stated, unless the rows in use scatter more. Few of them tell that only loosely. */
function varianceOf({ misfit, spare }: PointFit): number {
  return Math.max(1, (misfit / spare) * (1 + 16 / spare ** 2));
}

/** By how much the misfit falls without a row that is in use, or rises with one that is not. */
function effectOf(fit: PointFit, i: number): number {
  const share = fit.used[i] ? 1 - fit.leverage(i, i) : 1 + fit.leverage(i, i);
  return share > UNCHECKED ? fit.residuals[i] ** 2 / share : 0;
}

/** These rows, from the least effect to the most. */
function byEffect(fit: PointFit, which: (row: number) => boolean): number[] {
  const effects = range(0, fit.rows).map((row) => effectOf(fit, row));
  return range(0, fit.rows)
    .filter(which)
    .sort((a, b) => effects[a] - effects[b]);
}

/** The worse row of the pair without which the misfit falls most, by eᵀ·(I − H)⁻¹·e over the two. */
function rowOfWorstPair(fit: PointFit, otherwise: number): number {
  const { used, residuals: e } = fit;
  let worst = otherwise;
  let most = 0;
  for (let i = 0; i < fit.rows; i++) {
    const a = 1 - fit.leverage(i, i);
    for (let j = 0; used[i] && j < i; j++) {
      const d = 1 - fit.leverage(j, j);
      const b = fit.leverage(i, j);
      if (!used[j] || a * d - b * b < UNCHECKED) continue;
      const effect = (d * e[i] * e[i] + 2 * b * e[i] * e[j] + a * e[j] * e[j]) / (a * d - b * b);
      if (effect > most) {
        worst = d * e[i] * e[i] > a * e[j] * e[j] ? i : j;
        most = effect;
      }
    }
  }
  return worst;
}

function refit(fit: PointFit, rows: readonly number[], used: 0 | 1): void {
  for (const row of rows) fit.used[row] = used;
  fit.solve();
  fit.project();
}

/** Whether the misfit would be about as small with this row in, and one that is in use out. */
function hasRival(fit: PointFit, row: number): boolean {
  const bound = fit.misfit + DISTINCT * Math.max(1, fit.misfit / fit.spare);
  refit(fit, [row], 1);
  let found = false;
  for (let i = 0; i < fit.rows; i++) found ||= i !== row && fit.used[i] === 1 && fit.misfit - effectOf(fit, i) < bound;
  refit(fit, [row], 0);
  return found;
}

export const mayHoldBadRows = (misfit: number): boolean => misfit > SIGNIFICANT;

/** At most a third of the rows, and half of the spare ones: with four unknowns, none of five, and one of six or seven. */
export const mostLeftOut = (rows: number, unknowns: number): number =>
  Math.floor(Math.min(rows / 3, (rows - unknowns) / 2));

function stripUntilAgreed(fit: PointFit, fewest: number): void {
  const batch = Math.ceil(fit.count / MANY);
  while (fit.count > fewest && !agree(fit.misfit, fit.spare)) {
    const worstFirst = byEffect(fit, (row) => fit.used[row] === 1 && effectOf(fit, row) > 0).reverse();
    if (worstFirst.length === 0) return;
    const [worst] = worstFirst;
    if (batch > 1) refit(fit, worstFirst.slice(0, Math.min(batch, fit.count - fewest)), 0);
    else if (fit.count - 1 === fewest || agree(fit.misfit - effectOf(fit, worst), fit.spare - 1))
      refit(fit, [worst], 0);
    else refit(fit, [rowOfWorstPair(fit, worst)], 0);
  }
}

function takeBackExplained(fit: PointFit, relative: Float64Array, many: boolean): void {
  for (;;) {
    const bound = SIGNIFICANT * varianceOf(fit);
    const out = byEffect(fit, (row) => fit.used[row] === 0 && !Number.isNaN(relative[row]));
    const explained = out.filter((row) => {
      const effect = effectOf(fit, row);
      return effect < bound || effect * relative[row] ** 2 < MATERIAL ** 2;
    });
    const one = many ? undefined : (explained[0] ?? out.find((row) => hasRival(fit, row)));
    const back = one === undefined ? explained : [one];
    if (back.length === 0) return;
    refit(fit, back, 1);
  }
}

/**
 * Takes the bad rows out of a fit that is solved, and leaves it solved. The rows' weights must be the reciprocals of their
 * standard deviations. `relative` is each row's standard deviation over its size, and NaN for a row that is absent.
 */
export function leaveOutBadRows(fit: PointFit, relative: Float64Array): void {
  const all = fit.count;
  const fewest = all - mostLeftOut(all, fit.unknowns);
  if (!mayHoldBadRows(fit.misfit) || fewest >= all) return;
  fit.project();
  stripUntilAgreed(fit, fewest);
  takeBackExplained(fit, relative, all > MANY);
}
