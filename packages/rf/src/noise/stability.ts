import { multiply } from "../math/algebra.js";
import { pointwise } from "../math/block.js";
import { type Matrix, normSquared } from "../math/matrix.js";
import type { Sides } from "../networks/sides.js";
import { reflectionThrough } from "./noisy-network.js";

/** The largest squared singular value of a 1×1 or 2×2 matrix: the gain of its worst mix of the two modes. */
function worstGain(m: Matrix): Float64Array {
  const sum = normSquared(m);
  if (m.rows === 1) return sum;
  return pointwise(m.points, (p) => {
    const [aRe, aIm, bRe, bIm, cRe, cIm, dRe, dIm] = m.data.subarray(8 * p, 8 * p + 8);
    const determinantRe = aRe * dRe - aIm * dIm - bRe * cRe + bIm * cIm;
    const determinantIm = aRe * dIm + aIm * dRe - bRe * cIm - bIm * cRe;
    return (sum[p] + Math.sqrt(Math.max(0, sum[p] ** 2 - 4 * (determinantRe ** 2 + determinantIm ** 2)))) / 2;
  });
}

/** Room for the VNA's errors, on an output that reflects all it receives even behind matched loads. */
const SLACK = 1.02;

/**
 * 1 at each point where a source of this reflection can make the device oscillate: in some mode, the outputs then reflect
 * more than they receive (or than they do behind matched loads, if that is more), or the loop at the inputs has gain.
 */
export function unstableBehind(reflection: Matrix, device: Sides): Float64Array {
  const output = worstGain(reflectionThrough(reflection, device));
  const matched = worstGain(device.s22);
  const loop = worstGain(multiply(reflection, device.s11));
  return pointwise(reflection.points, (p) => Number(output[p] > Math.max(1, SLACK * matched[p]) || loop[p] >= 1));
}
