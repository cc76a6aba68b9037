import { allocate, pointwise } from "../math/block.js";
import type { NoiseParameters } from "../networks/network.js";

/**
 * The noise of a two-port in the four numbers that its noise factor is linear in, for any source with |Γ| < 1:
 *
 *     (F − 1)·(1 − |Γ|²) = own + back·|Γ|² + re·Re Γ + im·Im Γ
 *
 * It spans the same functions as Lane's A, B, C and D (thesis [3.32]), and stays finite at the chart's rim.
 */
export interface NoiseForm {
  own: Float64Array;
  back: Float64Array;
  re: Float64Array;
  im: Float64Array;
}

/** F at one source reflection a point. */
export function noiseFactorAt({ own, back, re, im }: NoiseForm, gammaRe: Float64Array, gammaIm: Float64Array) {
  return pointwise(own.length, (p) => {
    const size = gammaRe[p] ** 2 + gammaIm[p] ** 2;
    return 1 + (own[p] + back[p] * size + re[p] * gammaRe[p] + im[p] * gammaIm[p]) / (1 - size);
  });
}

/** What no network can have, in the order that it is tested. `faults` holds the index here, plus one. */
export const UNPHYSICAL = ["Rn ≤ 0", "no real Yopt (4BC ≤ D²)", "Fmin < 1", "4·Rn·Gopt < Fmin − 1"] as const;

/** A device with a single noise source lies on the last limit, and the digits of a file must not push it over. */
const ROUNDING = 1e-6;

export interface CheckedNoiseParameters extends NoiseParameters {
  /** 0 where the parameters are physical. */
  faults: Float64Array;
  /** 4·Rn·Gopt/(Fmin − 1): at least 1 for any network, and at most 2 for a bare transistor only. */
  langeRatio: Float64Array;
}

/**
 * With N = 4·Rn·Gopt = √((own + back)² − re² − im²) and t = (own + back + N)/2:
 *
 *     Fmin = 1 + t − back      Γopt = −(re + j·im)/(2t)      Rn = Z·(own + back − re)/4
 *
 * Nothing is clamped: where N is not real, Fmin and Γopt are NaN.
 */
export function noiseParametersOf({ own, back, re, im }: NoiseForm, referenceOhm: number): CheckedNoiseParameters {
  const [fMin, rnOhm, gammaOptRe, gammaOptIm, faults, langeRatio] = [0, 1, 2, 3, 4, 5].map(() => allocate(own.length));
  for (let p = 0; p < own.length; p++) {
    const sum = own[p] + back[p];
    const lange = Math.sqrt(sum * sum - re[p] * re[p] - im[p] * im[p]);
    const t = (sum + lange) / 2;
    const excess = t - back[p];
    fMin[p] = 1 + excess;
    rnOhm[p] = (referenceOhm * (sum - re[p])) / 4;
    gammaOptRe[p] = -re[p] / (2 * t);
    gammaOptIm[p] = -im[p] / (2 * t);
    langeRatio[p] = lange / excess;
    if (!(rnOhm[p] > 0)) faults[p] = 1;
    else if (!(lange > 0)) faults[p] = 2;
    else if (excess < 0) faults[p] = 3;
    else if (lange < excess * (1 - ROUNDING)) faults[p] = 4;
  }
  return { fMin, rnOhm, gammaOptRe, gammaOptIm, referenceOhm, faults, langeRatio };
}
