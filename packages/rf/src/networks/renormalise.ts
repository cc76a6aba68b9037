import { inverse, multiply } from "../math/algebra.js";
import { pointwise } from "../math/block.js";
import { type Matrix, zeros } from "../math/matrix.js";
import type { NoiseParameters } from "./network.js";

/**
 * S-parameters for other real reference impedances, without passing through Z, which a through lacks.
 * With r = (to − from)/(to + from) and k = 1/√(1 − r²) a port, a' = k·(a − r·b) and b' = k·(b − r·a), so
 * S' = K·(S − R)·(K·(I − R·S))⁻¹.
 */
export function renormalise(s: Matrix, fromOhm: readonly number[], toOhm: readonly number[]): Matrix {
  if (fromOhm.every((ohm, port) => ohm === toOhm[port])) return s;
  const n = s.rows;
  const reflection = fromOhm.map((from, port) => (toOhm[port] - from) / (toOhm[port] + from));
  const [b, a] = [zeros(s.points, n), zeros(s.points, n)];
  for (let at = 0; at < s.data.length; ) {
    for (let row = 0; row < n; row++) {
      const r = reflection[row];
      const k = 1 / Math.sqrt(1 - r * r);
      for (let col = 0; col < n; col++, at += 2) {
        const unit = row === col ? 1 : 0;
        b.data[at] = k * (s.data[at] - r * unit);
        b.data[at + 1] = k * s.data[at + 1];
        a.data[at] = k * (unit - r * s.data[at]);
        a.data[at + 1] = -k * r * s.data[at + 1];
      }
    }
  }
  return multiply(b, inverse(a));
}

/** Only Γopt depends on the reference: Γ' = (Γ − r)/(1 − r·Γ). */
export function renormaliseNoise<T extends NoiseParameters>(noise: T, toOhm: number): T {
  const r = (toOhm - noise.referenceOhm) / (toOhm + noise.referenceOhm);
  const { gammaOptRe: re, gammaOptIm: im } = noise;
  const size = (p: number) => (1 - r * re[p]) ** 2 + (r * im[p]) ** 2;
  return {
    ...noise,
    gammaOptRe: pointwise(re.length, (p) => ((re[p] - r) * (1 - r * re[p]) - r * im[p] ** 2) / size(p)),
    gammaOptIm: pointwise(re.length, (p) => (im[p] * (1 - r * r)) / size(p)),
    referenceOhm: toOhm,
  };
}
