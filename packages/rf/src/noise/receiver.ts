import { allocate, pointwise } from "../math/block.js";
import { complex, identity, type Matrix, magnitudeSquared, zeros } from "../math/matrix.js";
import type { NoiseParameters } from "../networks/network.js";
import { T0 } from "../units.js";
import type { NoisyNetwork } from "./noisy-network.js";

export interface ReceiverKnowledge {
  /** Γr, as a 1×1 matrix. */
  match: Matrix;
  /** ⟨|c2|²⟩: the reading on a matched load, less the load's own temperature. */
  ownK?: Float64Array;
  /** Referred to 50 Ω. */
  noise?: NoiseParameters;
  ambientK: Float64Array;
}

/**
 * A power-calibrated receiver as a two-port with S21 = 1 and S12 = 0. It reads its incident wave plus c2, and sends c1
 * back. With Tmin = (Fmin − 1)·T0 and t = 4·Rn·T0/(Z0·|1 + Γopt|²):
 *
 *     ⟨|c2|²⟩ = Tmin + t·|Γopt|²      ⟨c1·c2*⟩ = Γr·⟨|c2|²⟩ − t·Γopt*      ⟨|c1|²⟩ = Tmin·(|Γr|² − 1) + t·|1 − Γr·Γopt|²
 *
 * `ownK`, being the fresher, replaces the first. Without noise parameters, c1 is guessed to be that of a passive load at
 * the room's temperature, uncorrelated with c2: exact behind an isolator, and harmless behind a matched device.
 */
export function receiverNetwork({ match, ownK, noise, ambientK }: ReceiverKnowledge): NoisyNetwork {
  const { points, data: gamma } = match;
  const reflected = magnitudeSquared(match);
  const sides = { s11: match, s12: zeros(points, 1), s21: identity(points, 1), s22: zeros(points, 1) };
  if (!noise) {
    if (!ownK) throw new RangeError("A receiver needs its noise on a matched load, or its noise parameters");
    const back = pointwise(points, (p) => ambientK[p] * (1 - reflected[p]));
    return { ...sides, c11: complex(back), c12: zeros(points, 1), c22: complex(ownK) };
  }
  const [back, read, c12] = [allocate(points), allocate(points), zeros(points, 1)];
  for (let p = 0; p < points; p++) {
    const re = noise.gammaOptRe[p];
    const im = noise.gammaOptIm[p];
    const tMin = (noise.fMin[p] - 1) * T0;
    const t = (4 * noise.rnOhm[p] * T0) / (noise.referenceOhm * ((1 + re) ** 2 + im ** 2));
    const productRe = gamma[2 * p] * re - gamma[2 * p + 1] * im;
    const productIm = gamma[2 * p] * im + gamma[2 * p + 1] * re;
    read[p] = tMin + t * (re ** 2 + im ** 2);
    back[p] = tMin * (reflected[p] - 1) + t * ((1 - productRe) ** 2 + productIm ** 2);
    c12.data[2 * p] = gamma[2 * p] * read[p] - t * re;
    c12.data[2 * p + 1] = gamma[2 * p + 1] * read[p] + t * im;
  }
  return { ...sides, c11: complex(back), c12, c22: complex(ownK ?? read) };
}
