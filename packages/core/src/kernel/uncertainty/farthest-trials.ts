import quickselect from "quickselect";
import { countBeyond, distance } from "./half-width.js";

const descending = (a: number, b: number): number => b - a;

/**
 * What `halfWidthAbout` gives at each point of a block, for trials that come a batch at a time. Only the farthest
 * twentieth of them can decide it, so most are just counted.
 */
export class FarthestTrials {
  readonly #isAngle: boolean;
  readonly #needed: number;
  /** For each point, room for three times as many distances as are needed. */
  readonly #distances: Float64Array;
  readonly #room: number;
  /** By point: how many distances are held, how many were not finite, and what one must exceed to matter. */
  readonly #held: Int32Array;
  readonly #lost: Int32Array;
  readonly #least: Float64Array;

  constructor(
    private readonly values: Float64Array,
    unit: string,
    private readonly trials: number,
  ) {
    this.#isAngle = unit === "°";
    this.#needed = countBeyond(trials) + 1;
    this.#room = 3 * this.#needed;
    this.#distances = new Float64Array(values.length * this.#room);
    this.#held = new Int32Array(values.length);
    this.#lost = new Int32Array(values.length);
    this.#least = new Float64Array(values.length).fill(-1);
  }

  /** All the points of one trial, then of the next. */
  add(batch: Float64Array): void {
    const { values } = this;
    const isAngle = this.#isAngle;
    const least = this.#least;
    for (let start = 0; start < batch.length; start += values.length) {
      for (let f = 0; f < values.length; f++) {
        const away = distance(batch[start + f], values[f], isAngle);
        if (!(away <= least[f])) this.#hold(f, away);
      }
    }
  }

  halfWidths(): Float64Array {
    return this.values.map((_, f) => {
      const finite = this.trials - this.#lost[f];
      return finite < this.trials / 2 ? Number.NaN : this.#select(f, countBeyond(finite));
    });
  }

  #hold(f: number, away: number): void {
    if (!Number.isFinite(away)) {
      this.#lost[f]++;
      return;
    }
    this.#distances[f * this.#room + this.#held[f]++] = away;
    if (this.#held[f] < this.#room) return;
    this.#least[f] = this.#select(f, this.#needed - 1);
    this.#held[f] = this.#needed;
  }

  /** The distance that has so many beyond it, which end up before it. */
  #select(f: number, beyond: number): number {
    const start = f * this.#room;
    quickselect(this.#distances as unknown as number[], start + beyond, start, start + this.#held[f] - 1, descending);
    return this.#distances[start + beyond];
  }
}
