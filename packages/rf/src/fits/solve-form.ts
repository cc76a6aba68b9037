import { borrow, constant, pointwise } from "../math/block.js";
import type { StateEquation } from "./equations.js";
import type { NoiseForm } from "./noise-form.js";

/** The value (F − 1)·(1 − |Γ|²) at a source reflection. Unlike F, it stays finite at and beyond the chart's rim. */
export interface FormState extends Pick<StateEquation, "value" | "weight"> {
  gammaRe: Float64Array;
  gammaIm: Float64Array;
}

/** The coefficients of a `NoiseForm`: value = own + back·|Γ|² + re·Re Γ + im·Im Γ. */
export function formCoefficients({ gammaRe, gammaIm }: Pick<FormState, "gammaRe" | "gammaIm">): Float64Array[] {
  const size = pointwise(gammaRe.length, (p) => gammaRe[p] * gammaRe[p] + gammaIm[p] * gammaIm[p]);
  return [constant(gammaRe.length, 1), size, gammaRe, gammaIm];
}

/**
 * What `fitEquations` gives for `formCoefficients`, tuned for Monte Carlo trials. With Γ = x + j·y, s = |Γ|² and the value
 * v, one pass gathers the weighted sums of all their products. Then 1, x, y and s are taken out of those sums in turn,
 * which is Gram–Schmidt on the sums in place of the columns. It loses twice as many digits as QR: under six of sixteen
 * for any states that are not refused as lying on one circle.
 */
export function solveForm(states: readonly FormState[]): NoiseForm & { misfit: Float64Array } {
  const points = states[0].value.length;
  const [own, back, re, im, misfit] = [0, 1, 2, 3, 4].map(() => borrow(points));
  const weights = states.map(({ weight }) => weight);
  const values = states.map(({ value }) => value);
  const reals = states.map(({ gammaRe }) => gammaRe);
  const imaginaries = states.map(({ gammaIm }) => gammaIm);
  for (let p = 0; p < points; p++) {
    // biome-ignore format: one row of the symmetric matrix of sums a line
    let count = 0,
      total = 0, sumX = 0, sumY = 0, sumS = 0, sumV = 0,
      xx = 0, xy = 0, xs = 0, xv = 0,
      yy = 0, ys = 0, yv = 0,
      ss = 0, sv = 0,
      vv = 0;
    for (let i = 0; i < states.length; i++) {
      const weight = weights[i][p];
      const v = values[i][p];
      if (!(weight > 0 && Number.isFinite(weight * v))) continue;
      const x = reals[i][p];
      const y = imaginaries[i][p];
      const s = x * x + y * y;
      const w = weight * weight;
      count++;
      total += w;
      sumX += w * x;
      sumY += w * y;
      sumS += w * s;
      sumV += w * v;
      xx += w * x * x;
      xy += w * x * y;
      xs += w * x * s;
      xv += w * x * v;
      yy += w * y * y;
      ys += w * y * s;
      yv += w * y * v;
      ss += w * s * s;
      sv += w * s * v;
      vv += w * v * v;
    }
    // Take out the means,
    xx -= (sumX * sumX) / total;
    xy -= (sumX * sumY) / total;
    xs -= (sumX * sumS) / total;
    xv -= (sumX * sumV) / total;
    yy -= (sumY * sumY) / total;
    ys -= (sumY * sumS) / total;
    yv -= (sumY * sumV) / total;
    ss -= (sumS * sumS) / total;
    sv -= (sumS * sumV) / total;
    // then what goes with x,
    yy -= (xy * xy) / xx;
    ys -= (xy * xs) / xx;
    yv -= (xy * xv) / xx;
    ss -= (xs * xs) / xx;
    sv -= (xs * xv) / xx;
    // and what goes with y.
    ss -= (ys * ys) / yy;
    sv -= (ys * yv) / yy;

    back[p] = count < 4 ? Number.NaN : sv / ss;
    im[p] = (yv - ys * back[p]) / yy;
    re[p] = (xv - xs * back[p] - xy * im[p]) / xx;
    own[p] = (sumV - sumS * back[p] - sumY * im[p] - sumX * re[p]) / total;
    misfit[p] = vv - (sumV * sumV) / total - (xv * xv) / xx - (yv * yv) / yy - sv * back[p];
  }
  return { own, back, re, im, misfit };
}
