import { uniformFloat64 } from "pure-rand/distribution/uniformFloat64";
import { xoroshiro128plus } from "pure-rand/generator/xoroshiro128plus";

/** FNV-1a. */
function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash;
}

/** Box–Muller, then scaled to a mean of exactly 0 and a variance of exactly 1, which steadies the intervals. */
function fillWithNormals(out: Float64Array, seed: number): void {
  const random = xoroshiro128plus(seed);
  // The first outputs after a 32-bit seed are far from uniform.
  for (let i = 0; i < 32; i++) uniformFloat64(random);
  for (let t = 0; t < out.length; t += 2) {
    const radius = Math.sqrt(-2 * Math.log(1 - uniformFloat64(random)));
    const angle = 2 * Math.PI * uniformFloat64(random);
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
}

/** Standard normal draws: for each key one a trial. They depend on the seed and the key, not on what else is drawn. */
export class Draws {
  readonly #byKey = new Map<string, Float64Array>();
  readonly #byOwner = new Map<string, Map<string, Float64Array>>();

  constructor(
    private readonly seed: number,
    private readonly trials: number,
  ) {}

  /** All that have been asked for. */
  get keys(): string[] {
    return [...this.#byKey.keys()];
  }

  /** Those of the key `owner key`, found without joining the two each time. */
  ownedBy(owner: string, key: string): Float64Array {
    const own = this.#byOwner.get(owner) ?? new Map<string, Float64Array>();
    let draws = own.get(key);
    if (!draws) {
      draws = this.of(`${owner} ${key}`);
      this.#byOwner.set(owner, own.set(key, draws));
    }
    return draws;
  }

  of(key: string): Float64Array {
    let draws = this.#byKey.get(key);
    if (!draws) {
      draws = new Float64Array(this.trials);
      fillWithNormals(draws, hashOf(`${this.seed} ${key}`));
      this.#byKey.set(key, draws);
    }
    return draws;
  }
}
