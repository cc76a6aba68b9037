import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** Seeded standard normal draws: for each key one a trial, the same each time that it is asked for. */
export class Draws {
  readonly #byKey = new Map<string, Float64Array>();
  readonly #random;

  constructor(
    seed: number,
    readonly trials: number,
  ) {
    this.#random = xoroshiro128plus(seed);
    // The first outputs after a small seed are far from uniform.
    for (let i = 0; i < 64; i++) uniformFloat64(this.#random);
  }

  of(key: string): Float64Array {
    let draws = this.#byKey.get(key);
    if (!draws) {
      draws = this.#normals();
      this.#byKey.set(key, draws);
    }
    return draws;
  }

  /** Box–Muller, then scaled to a mean of exactly 0 and a variance of exactly 1, which steadies the intervals. */
  #normals(): Float64Array {
    const out = new Float64Array(this.trials);
    for (let t = 0; t < out.length; t += 2) {
      const radius = Math.sqrt(-2 * Math.log(1 - uniformFloat64(this.#random)));
      const angle = 2 * Math.PI * uniformFloat64(this.#random);
      out[t] = radius * Math.cos(angle);
      if (t + 1 < out.length) out[t + 1] = radius * Math.sin(angle);
    }
    let sum = 0;
    let squares = 0;
    for (const x of out) {
      sum += x;
      squares += x * x;
    }
    const mean = sum / out.length;
    const deviation = Math.sqrt(squares / out.length - mean * mean);
    for (let t = 0; t < out.length; t++) out[t] = (out[t] - mean) / deviation;
    return out;
  }
}
