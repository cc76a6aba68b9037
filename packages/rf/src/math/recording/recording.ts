// An analysis runs once, on all the trials of one frequency that stands for every frequency. What depends only on the
// trial is computed then and there. What depends on the frequency is listed, to be computed for each of them later.
import { type Definition, Formula, type Outcome } from "../formula.js";
import { Listing, type Real } from "../listing.js";
import type { Block, Operand } from "../operands.js";
import { blockOf, dataOf, meaningOf, type Recorder, standIn } from "./stand-in.js";
import { type Source, type Tape, tapeOf } from "./tape.js";

/** The analysis does something that a listing cannot hold. */
export class NotRecordable extends Error {}

function isUniform(data: Float64Array, stride: number, index: number): boolean {
  for (let at = index + stride; at < data.length; at += stride) if (data[at] !== data[index]) return false;
  return true;
}

function holds(copy: Float64Array, data: Float64Array, stride: number, index: number): boolean {
  for (let t = 0; t < copy.length; t++) if (copy[t] !== data[t * stride + index]) return false;
  return true;
}

export class Recording implements Recorder {
  readonly #listing = new Listing();
  /** What the listing loads from. */
  readonly #sources: Source[] = [];
  /** The sources with a number a trial, by their first number. */
  readonly #ofTrials = new Map<number, number>();
  /** How many instructions there were after each formula. */
  readonly #ends: number[] = [];
  #failure: NotRecordable | undefined;

  constructor(
    readonly trials: number,
    readonly frequencies: number,
  ) {}

  giveUp(reason: string): never {
    this.#failure ??= new NotRecordable(reason);
    throw this.#failure;
  }

  /** For a block with the same count of numbers at each frequency, one with as many in each trial. */
  standFor(data: Float64Array): Float64Array {
    const stride = data.length / this.frequencies;
    const first = data.subarray(0, stride);
    if (first.every((_, index) => isUniform(data, stride, index))) {
      const same = new Float64Array(this.trials * stride);
      for (let at = 0; at < same.length; at += stride) same.set(first, at);
      return same;
    }
    const block = this.#sources.push({ extent: "frequency", data, stride }) - 1;
    const realAt = (index: number) =>
      isUniform(data, stride, index) ? `${data[index]}` : this.#listing.load({ block, index });
    return standIn(this.trials * stride, { recorder: this, realAt });
  }

  record(definition: Definition, operands: readonly Operand[]): Block[] {
    const results = definition(...operands.map((each) => this.#formulaOf(each))).map((each) => this.#standInOf(each));
    this.#ends.push(this.#listing.instructions.length);
    return results;
  }

  /** What computes these blocks at any frequency. It yields wherever it can be interrupted. */
  *tape(outputs: readonly Float64Array[]): Generator<void, Tape> {
    const reals = outputs.map((block) => this.#formulaOf(block).real().value);
    if (this.#failure) throw this.#failure;
    const { instructions } = this.#listing;
    const listed = { trials: this.trials, instructions, ends: this.#ends, sources: this.#sources, outputs: reals };
    return (yield* tapeOf(listed)) ?? this.giveUp("The engine has no WebAssembly with vectors");
  }

  #formulaOf(operand: Operand): Formula {
    if (typeof operand === "number") return new Formula(this.#listing, 1, 1, () => [`${operand}`, "0"]);
    const block = blockOf(operand);
    const data = dataOf(block);
    const { rows, cols } = block instanceof Float64Array ? { rows: 1, cols: 1 } : block;
    const stride = block === data ? 1 : 2 * rows * cols;
    const meaning = meaningOf(operand);
    const entries = !meaning && "perFrequency" in operand ? 1 : this.trials;
    if (data.length !== entries * stride || (meaning && meaning.recorder !== this))
      this.giveUp("A block is not one of these trials");
    const realAt = meaning?.realAt ?? ((index: number) => this.#inTrials(data, stride, index));
    return new Formula(this.#listing, rows, cols, (r, c) =>
      stride === 1 ? [realAt(0), "0"] : [realAt(2 * (r * cols + c)), realAt(2 * (r * cols + c) + 1)],
    );
  }

  /** Numbers that are there come from no frequency's readings, so they hold at all. They are copied, as they may change. */
  #inTrials(data: Float64Array, stride: number, index: number): Real {
    if (isUniform(data, stride, index)) return `${data[index]}`;
    let block = this.#ofTrials.get(data[index]);
    if (block === undefined || !holds(this.#sources[block].data, data, stride, index)) {
      const copy = new Float64Array(this.trials);
      for (let t = 0; t < copy.length; t++) copy[t] = data[t * stride + index];
      block = this.#sources.push({ extent: "trial", data: copy, stride: 1 }) - 1;
      this.#ofTrials.set(data[index], block);
    }
    return this.#listing.load({ block, index: 0 });
  }

  #standInOf(result: Outcome): Block {
    const withReals = (reals: readonly Real[]) =>
      standIn(this.trials * reals.length, { recorder: this, realAt: (index) => reals[index] });
    if (!(result instanceof Formula)) return withReals([result.value]);
    const { rows, cols } = result;
    const reals: Real[] = [];
    for (let r = 0; r < rows; r++) for (let c = 0; c < cols; c++) reals.push(...result.at(r, c));
    return { points: this.trials, rows, cols, data: withReals(reals) };
  }
}
