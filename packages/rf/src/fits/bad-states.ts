// Finds the rows of a weighted fit that do not belong. Bad rows can hide one another, so it first strips the worst ones
// until the rest agree, and then takes back each one that the rest can explain.
import type { PointFit } from "./point-fit.js";

/** A bad state is off by five standard deviations or more, */
const SIGNIFICANT = 5 ** 2;
/** and by this share of its noise factor (0.1 dB), so that precise data lose no state to a slight error of the model. */
const MATERIAL = 0.023;
/** Leaving out any other state in its place must fit worse, by three standard deviations. */
const DISTINCT = 3 ** 2;
/** Under this, a row's share of the residuals is rounding: the others cannot check it. */
const UNCHECKED = 1e-9;

const agree = (misfit: number, rows: number): boolean => misfit <= SIGNIFICANT + rows - 4;

/** The variance of a residual: as stated, unless the rows in use scatter more. Few of them tell that only loosely. */
function varianceOf({ misfit, count }: PointFit): number {
  const freedom = count - 4;
  return Math.max(1, (misfit / freedom) * (1 + 16 / freedom ** 2));
}

/** By how much the misfit falls without a row that is in use, or rises with one that is not. */
function effectOf(fit: PointFit, i: number): number {
  const share = fit.used[i] ? 1 - fit.leverage(i, i) : 1 + fit.leverage(i, i);
  return share > UNCHECKED ? fit.residuals[i] ** 2 / share : 0;
}

function worstRow(fit: PointFit): number {
  let worst = -1;
  let most = 0;
  for (let i = 0; i < fit.size; i++) {
    const effect = fit.used[i] ? effectOf(fit, i) : 0;
    if (effect > most) {
      worst = i;
      most = effect;
    }
  }
  return worst;
}

/** The worse row of the pair without which the misfit falls most, by eᵀ·(I − H)⁻¹·e over the two. */
function rowOfWorstPair(fit: PointFit, otherwise: number): number {
  const { used, residuals: e } = fit;
  let worst = otherwise;
  let most = 0;
  for (let i = 0; i < fit.size; i++) {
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

function refit(fit: PointFit, row: number, used: 0 | 1): void {
  fit.used[row] = used;
  fit.solve();
  fit.project();
}

/** Whether the misfit would be about as small with this row in, and one that is in use out. */
function hasRival(fit: PointFit, row: number): boolean {
  const bound = fit.misfit + DISTINCT * Math.max(1, fit.misfit / (fit.count - 4));
  refit(fit, row, 1);
  let found = false;
  for (let i = 0; i < fit.size; i++) found ||= i !== row && fit.used[i] === 1 && fit.misfit - effectOf(fit, i) < bound;
  refit(fit, row, 0);
  return found;
}

export const mayHoldBadRows = (fit: PointFit): boolean => fit.misfit > SIGNIFICANT;

/**
 * Takes the bad rows out of a fit that is solved, and leaves it solved. The rows' weights must be the reciprocals of their
 * standard deviations. `relative` is each row's standard deviation over its noise factor, and NaN for a row that is absent.
 *
 * It takes out at most a third of the rows, and half of those beyond four: so none of five, and one of six or seven.
 */
export function leaveOutBadRows(fit: PointFit, relative: Float64Array): void {
  const all = fit.count;
  const fewest = all - Math.floor(Math.min(all / 3, (all - 4) / 2));
  if (!mayHoldBadRows(fit) || fewest >= all) return;
  fit.project();
  while (fit.count > fewest && !agree(fit.misfit, fit.count)) {
    const worst = worstRow(fit);
    if (worst < 0) break;
    const alone = fit.count - 1 === fewest || agree(fit.misfit - effectOf(fit, worst), fit.count - 1);
    refit(fit, alone ? worst : rowOfWorstPair(fit, worst), 0);
  }
  while (fit.count < all) {
    const bound = SIGNIFICANT * varianceOf(fit);
    let best = -1;
    let least = Number.POSITIVE_INFINITY;
    for (let i = 0; i < fit.size; i++) {
      if (fit.used[i] || Number.isNaN(relative[i])) continue;
      const effect = effectOf(fit, i);
      if (effect < least && (effect < bound || effect * relative[i] ** 2 < MATERIAL ** 2)) {
        best = i;
        least = effect;
      }
    }
    for (let i = 0; best < 0 && i < fit.size; i++) {
      if (!fit.used[i] && !Number.isNaN(relative[i]) && hasRival(fit, i)) best = i;
    }
    if (best < 0) return;
    refit(fit, best, 1);
  }
}
