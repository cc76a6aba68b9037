import { fuse } from "../math/fuse.js";
import { complex, identity, type Matrix, zeros } from "../math/matrix.js";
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

const guessed = fuse((match, ambientK, ownK) => [match.squared().fromIdentity().times(ambientK), ownK]);

const fromParameters = fuse((match, fMin, rnOhm, re, im, referenceOhm) => {
  const gammaOpt = re.plus(im.timesJ());
  const tMin = fMin.minus(1).scaled(T0);
  const t = rnOhm.scaled(4 * T0).over(referenceOhm.times(gammaOpt.plus(1).squared()));
  const c22 = tMin.plus(t.times(gammaOpt.squared()));
  const c11 = tMin.times(match.squared().minus(1)).plus(t.times(match.times(gammaOpt).fromIdentity().squared()));
  return [c11, match.times(c22).minus(t.times(gammaOpt.adjoint())), c22];
});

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
  const { points } = match;
  const sides = { s11: match, s12: zeros(points, 1), s21: identity(points, 1), s22: zeros(points, 1) };
  if (!noise) {
    if (!ownK) throw new RangeError("A receiver needs its noise on a matched load, or its noise parameters");
    const [c11, c22] = guessed(match, ambientK, ownK);
    return { ...sides, c11, c12: zeros(points, 1), c22 };
  }
  const { fMin, rnOhm, gammaOptRe, gammaOptIm, referenceOhm } = noise;
  const [c11, c12, c22] = fromParameters(match, fMin, rnOhm, gammaOptRe, gammaOptIm, referenceOhm);
  return { ...sides, c11, c12, c22: ownK ? complex(ownK) : c22 };
}
