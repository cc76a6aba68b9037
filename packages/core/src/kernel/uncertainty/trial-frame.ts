import { constant, fuse, pointwise } from "@noisewave/rf";
import { type Finding, Frame } from "../analysis/frame.js";
import type { ResultColumn } from "../contracts/result.js";
import { flagsOf, type Message, type Where } from "../contracts/stage.js";

const either = fuse((first, second) => [first.ifAtLeast(1, 1, second.ifAtLeast(1, 1, 0)).real()]);
const unless = fuse((flags, column) => [flags.ifAtLeast(1, Number.NaN, column).real()]);

/** Trials keep no findings, and pass over refusals. They keep their discards as a block, so that a recording holds those too. */
export class TrialFrame extends Frame {
  #discarded: Float64Array | undefined;

  /** In the order of `Samples`. A column that no stage gave is NaN. */
  outputs(columns: readonly (ResultColumn & { name: string })[]): Float64Array[] {
    const { points } = this.context;
    const values = columns.map(({ name, series }) => {
      const found = this.columns.get(series?.name ?? name);
      return (Array.isArray(found) ? found[(series?.index ?? 0) - 1] : found) ?? constant(points, Number.NaN);
    });
    return [...values, this.#discarded ?? constant(points, 0)];
  }

  override withoutDropped(column: Float64Array): Float64Array {
    return this.#discarded ? unless(this.#discarded, column)[0] : column;
  }

  protected override find(effect: Finding["effect"], _code: string, _message: Message, where: Where): void {
    if (effect !== "discard") return;
    const flags = flagsOf(where) ?? pointwise(this.context.points, (p) => (where(p) ? 1 : 0));
    [this.#discarded] = either(this.#discarded ?? 0, flags);
  }
}
