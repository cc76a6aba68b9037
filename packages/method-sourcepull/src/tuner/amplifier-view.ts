import {
  type Gamma,
  interpolateMatrix,
  type Matrix,
  range,
  reflectionThrough,
  type Sides,
  unstableBehind,
  zeros,
} from "@noisewave/rf";
import { differentialGamma } from "../analysis/sources.js";

/** How far a state must stay from the unstable region, for the errors of the model and of the tuner. */
const MARGIN = 0.05;
const ROUND: readonly Gamma[] = [
  [0, 0],
  [MARGIN, 0],
  [-MARGIN, 0],
  [0, MARGIN],
  [0, -MARGIN],
];

/** What the amplifier makes of the tuner's reflections, at the sweep's point p. */
export interface AmplifierView {
  /** The differential reflection at the amplifier's own inputs. */
  atDevice(gammas: readonly Gamma[], p: number): Gamma[];
  unstable(gammas: readonly Gamma[], p: number): boolean[];
  /** Whether any reflection up to that size is unstable. */
  unstableWithin(size: number, p: number): boolean;
}

function repeated({ s11, s12, s21, s22 }: Sides, p: number, count: number): Sides {
  const placement = { index: new Int32Array(count).fill(p), weight: new Float64Array(count) };
  const repeat = (m: Matrix) => interpolateMatrix(m, placement).matrix;
  return { s11: repeat(s11), s12: repeat(s12), s21: repeat(s21), s22: repeat(s22) };
}

/** `input` lies between the tuner and the device. */
export function amplifierView(device: Sides, input: Sides | undefined): AmplifierView {
  const paths = (input ?? device).s11.rows;
  function presented(gammas: readonly Gamma[], p: number): Matrix {
    const tuner = zeros(gammas.length, paths);
    for (const [i, gamma] of gammas.entries()) {
      for (let path = 0; path < paths; path++) tuner.data.set(gamma, 2 * paths * paths * i + 6 * path);
    }
    return reflectionThrough(tuner, input && repeated(input, p, gammas.length));
  }
  const unstableAt = (gammas: readonly Gamma[], p: number): boolean[] =>
    Array.from(unstableBehind(presented(gammas, p), repeated(device, p, gammas.length)), Boolean);
  return {
    atDevice(gammas, p) {
      const { gammaRe, gammaIm } = differentialGamma(presented(gammas, p));
      return gammas.map((_, i) => [gammaRe[i], gammaIm[i]]);
    },
    unstable(gammas, p) {
      const found = unstableAt(
        gammas.flatMap(([re, im]) => ROUND.map((step): Gamma => [re + step[0], im + step[1]])),
        p,
      );
      return gammas.map((_, i) => found.slice(i * ROUND.length, (i + 1) * ROUND.length).includes(true));
    },
    // While the loop at the inputs has no gain, the worst source of a disc is on its rim.
    unstableWithin(size, p) {
      const radius = Math.min(0.99, size + MARGIN);
      const rim = range(0, 72).map(
        (k): Gamma => [radius * Math.cos((k * Math.PI) / 36), radius * Math.sin((k * Math.PI) / 36)],
      );
      return unstableAt(rim, p).includes(true);
    },
  };
}
