import { type Complex, power } from "./complex.js";
import type { Random } from "./random.js";

/** The covariance of two receivers' complex samples. `cross` is ⟨first·second*⟩. */
export interface PairNoise {
  first: number;
  second: number;
  cross: Complex;
}

/** Cholesky's factor: first = a·z1 and second = b·z1 + d·z2, for independent unit noises z. */
function factor({ first, second, cross }: PairNoise): { a: number; b: Complex; d: number } {
  const a = Math.sqrt(first);
  const b: Complex = [cross[0] / a, -cross[1] / a];
  return { a, b, d: Math.sqrt(Math.max(0, second - power(b))) };
}

/**
 * The two mean powers of `count` independent pairs, drawn at once from the complex Wishart distribution by Bartlett's
 * decomposition. Each scatters by 1/√count, and they correlate by |cross|²/(first·second). Exact for any whole count ≥ 1.
 */
export function meanPowers(noise: PairNoise, count: number, random: Random): [number, number] {
  const { a, b, d } = factor(noise);
  const along = Math.sqrt(random.gamma(count));
  const shared: Complex = [
    b[0] * along + d * Math.SQRT1_2 * random.gaussian(),
    b[1] * along + d * Math.SQRT1_2 * random.gaussian(),
  ];
  return [(a * along) ** 2 / count, (power(shared) + d * d * random.gamma(count - 1)) / count];
}

/** Adds circular Gaussian noise to the points from `start` up to `end` of two traces, real and imaginary parts in turn. */
export function addSamples(
  noise: PairNoise,
  [first, second]: readonly Float64Array[],
  start: number,
  end: number,
  random: Random,
): void {
  const { a, b, d } = factor(noise);
  const [scaleA, scaleRe, scaleIm, scaleD] = [a, b[0], b[1], d].map((value) => value * Math.SQRT1_2);
  for (let at = 2 * start; at < 2 * end; at += 2) {
    const re = random.gaussian();
    const im = random.gaussian();
    first[at] += scaleA * re;
    first[at + 1] += scaleA * im;
    if (!second) continue;
    second[at] += scaleRe * re - scaleIm * im + scaleD * random.gaussian();
    second[at + 1] += scaleRe * im + scaleIm * re + scaleD * random.gaussian();
  }
}
