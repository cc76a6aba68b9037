import { type Instruction, isVariable, type Real, type Slot } from "./listing.js";
import { OPERATIONS } from "./operations.js";

/** Fills a block with what a slot holds at each of the points. */
export type Load = (from: Slot, into: Float64Array) => void;

/** Carries out loads and computations one at a time, each at `points` points. It keeps every variable, and compiles nothing. */
export class Interpreter {
  readonly #blocks = new Map<Real, Float64Array>();
  readonly #steps: ((load: Load) => void)[] = [];

  constructor(
    instructions: readonly Instruction[],
    private readonly points: number,
  ) {
    for (const each of instructions) {
      if (!("into" in each)) continue;
      const into = this.valuesOf(each.into);
      const operands = each.of.map((real) => this.valuesOf(real));
      this.#steps.push((load) =>
        each.operation === "load" ? load(each.from, into) : OPERATIONS[each.operation](into, ...operands),
      );
    }
  }

  run(load: Load): this {
    for (const step of this.#steps) step(load);
    return this;
  }

  /** The same block in every run. */
  valuesOf(real: Real): Float64Array {
    let block = this.#blocks.get(real);
    if (!block) {
      block = new Float64Array(this.points);
      if (!isVariable(real)) block.fill(Number(real));
      this.#blocks.set(real, block);
    }
    return block;
  }
}
