import { createHash } from "node:crypto";
import { xoroshiro128plusFromState } from "pure-rand/generator/xoroshiro128plus";

// The ziggurat of Marsaglia and Tsang (J. Stat. Software 5(8), 2000): 128 layers of equal area under exp(−x²/2).
const TAIL = 3.442619855899;
const AREA = 9.91256303526217e-3;
const density = (x: number) => Math.exp(-0.5 * x * x);
const EDGES = new Float64Array(129);
EDGES.set([AREA / density(TAIL), TAIL]);
for (let i = 2; i < 128; i++) EDGES[i] = Math.sqrt(-2 * Math.log(AREA / EDGES[i - 1] + density(EDGES[i - 1])));
const HEIGHTS = EDGES.map(density);
const WORD = 2 ** -31;

const digest = (key: string): Buffer => createHash("sha256").update(key).digest();

/** A stream of draws that depends on its key alone. */
export class Random {
  readonly #bits: { next(): number };

  constructor(...key: (string | number)[]) {
    const bytes = digest(key.join("|"));
    this.#bits = xoroshiro128plusFromState([0, 4, 8, 12].map((at) => bytes.readInt32LE(at)));
  }

  /** Between 0 and 1, and never either. */
  uniform(): number {
    return ((this.#bits.next() >>> 0) + 0.5) / 2 ** 32;
  }

  gaussian(): number {
    // The top bits pick the layer, since the generator's lowest are its weakest.
    const bits = this.#bits.next();
    const layer = bits >>> 25;
    const x = ((bits << 7) + 64) * WORD * EDGES[layer];
    return Math.abs(x) < EDGES[layer + 1] ? x : this.#edge(x, layer);
  }

  /** The rare draw near the curve, kept apart so that the common one is inlined. */
  #edge(x: number, layer: number): number {
    if (layer === 0) return Math.sign(x) * this.#tail();
    const low = HEIGHTS[layer];
    return low + this.uniform() * (HEIGHTS[layer + 1] - low) < density(x) ? x : this.gaussian();
  }

  #tail(): number {
    for (;;) {
      const x = -Math.log(this.uniform()) / TAIL;
      if (-2 * Math.log(this.uniform()) > x * x) return TAIL + x;
    }
  }

  /** The sum of `shape` unit exponentials, for a shape of 0 or at least 1 (Marsaglia and Tsang, ACM TOMS 26(3), 2000). */
  gamma(shape: number): number {
    if (shape === 0) return 0;
    const d = shape - 1 / 3;
    for (;;) {
      const x = this.gaussian();
      const v = (1 + x / Math.sqrt(9 * d)) ** 3;
      if (v > 0 && Math.log(this.uniform()) < 0.5 * x * x + d * (1 - v + Math.log(v))) return d * v;
    }
  }
}

/** Streams keyed on what is being done and how often it has been, so that no draw depends on unrelated earlier ones. */
export class Draws {
  /** Names the run within a lot or a sweep. Each starts the bench anew, and must not repeat the others' scatter. */
  member = "";
  readonly #counts = new Map<string, number>();

  constructor(readonly seed: number) {}

  /** The same stream each time. */
  fixed(...key: (string | number)[]): Random {
    return new Random(this.seed, ...key);
  }

  /** A new stream each time. */
  fresh(...key: (string | number)[]): Random {
    const id = digest(this.member + key.join("|")).toString("base64", 0, 12);
    const count = (this.#counts.get(id) ?? 0) + 1;
    this.#counts.set(id, count);
    return new Random(this.seed, id, count);
  }
}
