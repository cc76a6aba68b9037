import { allocate, borrow } from "../math/block.js";
import { leaveOutBadRows, mayHoldBadRows } from "./bad-states.js";
import type { NoiseForm } from "./noise-form.js";
import { PointFit } from "./point-fit.js";

/** A noise factor at a source reflection. A point where any of it is NaN, or |Γ| ≥ 1, takes no part. */
export interface SourceState {
  gammaRe: Float64Array;
  gammaIm: Float64Array;
  factor: Float64Array;
  /** The standard deviation of `factor`. */
  deviation: Float64Array;
}

export interface NoiseFitOptions {
  /** `weighted` weighs each state by its variance, and leaves out bad ones. `lane` takes them all alike. */
  fit: "weighted" | "lane";
  /** False skips `used`, `leverage` and `condition`. */
  diagnose?: boolean;
}

export interface NoiseFit extends NoiseForm {
  /** One block a state: 1 where it took part, and 0 where it is absent or was left out. */
  used: Float64Array[];
  /** One block a state: the share of an error in it that the fit follows. At 1, no other state checks it. */
  leverage: Float64Array[];
  /** Of the weighted equations, in the Frobenius norm: 1 at best. */
  condition: Float64Array;
}

/** The weighted equations of every point, as `PointFit` takes them. An absent state's row has the weight 0. */
function rowsOf(states: readonly SourceState[], weighted: boolean): Float64Array {
  const [points, stride] = [states[0].factor.length, 5 * states.length];
  const rows = borrow(points * stride);
  for (const [i, { gammaRe, gammaIm, factor, deviation }] of states.entries()) {
    for (let p = 0, at = 5 * i; p < points; p++, at += stride) {
      const re = gammaRe[p];
      const im = gammaIm[p];
      const size = re * re + im * im;
      const weight = 1 / ((1 - size) * (weighted ? deviation[p] : 1));
      const value = weight * (1 - size) * (factor[p] - 1);
      rows[at] = size < 1 && weight > 0 && Number.isFinite(value) ? weight : 0;
      rows[at + 1] = weight * size;
      rows[at + 2] = weight * re;
      rows[at + 3] = weight * im;
      rows[at + 4] = value;
    }
  }
  return rows;
}

/** The least-squares fit of the noise factors (thesis [3.32]), by QR. It is NaN where fewer than four states are there. */
export function fitNoise(states: readonly SourceState[], { fit: kind, diagnose = true }: NoiseFitOptions): NoiseFit {
  const points = states[0].factor.length;
  const [own, back, re, im, condition] = [0, 1, 2, 3, 4].map(() => allocate(points));
  const [used, leverage] = [0, 1].map(() => (diagnose ? states.map(() => allocate(points)) : []));
  const [fit, relative, weighted] = [new PointFit(states.length), allocate(states.length), kind === "weighted"];
  const { solution } = fit;
  const rows = rowsOf(states, weighted);
  for (let p = 0; p < points; p++) {
    fit.load(rows, p);
    fit.solve();
    if (weighted && mayHoldBadRows(fit)) {
      for (let i = 0; i < states.length; i++)
        relative[i] = fit.used[i] ? states[i].deviation[p] / states[i].factor[p] : Number.NaN;
      leaveOutBadRows(fit, relative);
    }
    own[p] = solution[0];
    back[p] = solution[1];
    re[p] = solution[2];
    im[p] = solution[3];
    if (!diagnose) continue;
    condition[p] = fit.condition();
    fit.project();
    for (let i = 0; i < states.length; i++) {
      used[i][p] = fit.used[i];
      leverage[i][p] = fit.used[i] ? fit.leverage(i, i) : 0;
    }
  }
  return { own, back, re, im, used, leverage, condition };
}
