import { pointwise } from "../math/block.js";
import { fuse } from "../math/fuse.js";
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

const parametersOf = fuse((own, back, re, im, referenceOhm) => {
  const sum = own.plus(back);
  const lange = sum.squared().minus(re.squared()).minus(im.squared()).root();
  const t = sum.plus(lange).over(2);
  const excess = t.minus(back);
  const rnOhm = referenceOhm.times(sum.minus(re)).over(4);
  const gammaOpt = re.plus(im.timesJ()).over(t.scaled(-2));
  const fromFmin = excess.ifAtLeast(0, lange.ifAtLeast(excess.scaled(1 - ROUNDING), 0, 4), 3);
  const faults = rnOhm.ifAtLeast(Number.MIN_VALUE, lange.ifAtLeast(Number.MIN_VALUE, fromFmin, 2), 1);
  return [
    excess.plus(1).real(),
    rnOhm.real(),
    gammaOpt.real(),
    gammaOpt.imaginary(),
    faults.real(),
    lange.over(excess).real(),
  ];
});

/**
 * With N = 4·Rn·Gopt = √((own + back)² − re² − im²) and t = (own + back + N)/2:
 *
 *     Fmin = 1 + t − back      Γopt = −(re + j·im)/(2t)      Rn = Z·(own + back − re)/4
 *
 * Nothing is clamped: where N is not real, Fmin and Γopt are NaN.
 */
export function noiseParametersOf({ own, back, re, im }: NoiseForm, referenceOhm: number): CheckedNoiseParameters {
  const [fMin, rnOhm, gammaOptRe, gammaOptIm, faults, langeRatio] = parametersOf(own, back, re, im, referenceOhm);
  return { fMin, rnOhm, gammaOptRe, gammaOptIm, referenceOhm, faults, langeRatio };
}
