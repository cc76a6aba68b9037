// An analysis runs once, on all the trials of one frequency that stands for every frequency. What depends only on the
// trial is computed then and there. What depends on the frequency is noted, to be computed for each of them later.
import type { Definition } from "../formula.js";
import type { Real } from "../listing.js";
import type { Block, Operand } from "../operands.js";
import { range } from "../range.js";
import { blockOf, dataOf, meaningOf, type Recorder, standIn } from "./stand-in.js";
import { type Tape, tapeOf } from "./tape.js";
import { type Entry, templateOf } from "./template.js";
import { Call, literal, type Source, type Value } from "./values.js";

/** The analysis does something that a recording cannot hold. */
export class NotRecordable extends Error {}

function isUniform({ data, stride, index }: Source): boolean {
  for (let at = index + stride; at < data.length; at += stride) if (data[at] !== data[index]) return false;
  return true;
}

function copyOf({ data, stride, index }: Source): Float64Array {
  if (stride === 1) return data.slice();
  const copy = new Float64Array(data.length / stride);
  for (let t = 0; t < copy.length; t++) copy[t] = data[t * stride + index];
  return copy;
}

function repeated(entry: Float64Array, times: number): Float64Array {
  const all = new Float64Array(times * entry.length);
  all.set(entry);
  for (let filled = entry.length; filled < all.length; filled *= 2) all.copyWithin(filled, 0, filled);
  return all;
}

export class Recording implements Recorder {
  readonly #calls: Call[] = [];
  #names = 0;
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
    const sources = range(0, stride).map((index) => ({ data, stride, index }));
    if (sources.every(isUniform)) return repeated(data.subarray(0, stride), this.trials);
    const values = sources.map((source) =>
      isUniform(source) ? literal(`${data[source.index]}`) : this.#loaded("frequency", source),
    );
    return standIn(this.trials * stride, { recorder: this, values });
  }

  record(definition: Definition, operands: readonly Operand[]): Block[] {
    const entries = operands.map((each) => this.#entryOf(each));
    const template = templateOf(
      definition,
      entries.map((entry) => ({ ...entry, numbers: entry.numbers.map(({ kind }) => kind) })),
    );
    const call = new Call(
      template,
      entries.map(({ numbers }) => numbers),
      this.#newName,
    );
    this.#calls.push(call);
    return template.results.map(({ rows, cols, numbers }) => {
      const data = standIn(this.trials * numbers.length, {
        recorder: this,
        values: numbers.map((real) => call.value(real)),
      });
      return numbers.length === 1 ? data : { points: this.trials, rows, cols, data };
    });
  }

  /** What computes these blocks at any frequency. It yields wherever it can be interrupted. */
  *tape(outputs: readonly Float64Array[]): Generator<void, Tape> {
    const values = outputs.map((block) => this.#entryOf(block).numbers[0]);
    if (this.#failure) throw this.#failure;
    return (
      (yield* tapeOf(this.trials, this.#calls, values)) ?? this.giveUp("The engine has no WebAssembly with vectors")
    );
  }

  #newName = (): Real => `v${this.#names++}`;
  #loaded = (kind: "trial" | "frequency", source: Source): Value => ({ name: this.#newName(), kind, source });

  #entryOf(operand: Operand): Entry<Value> {
    if (typeof operand === "number") return { rows: 1, cols: 1, numbers: [literal(`${operand}`)] };
    const block = blockOf(operand);
    const data = dataOf(block);
    const { rows, cols } = block instanceof Float64Array ? { rows: 1, cols: 1 } : block;
    const stride = block === data ? 1 : 2 * rows * cols;
    const meaning = meaningOf(operand);
    const entries = !meaning && "perFrequency" in operand ? 1 : this.trials;
    if (data.length !== entries * stride || (meaning && meaning.recorder !== this))
      this.giveUp("A block is not one of these trials");
    return {
      rows,
      cols,
      numbers: meaning?.values ?? range(0, stride).map((index) => this.#inTrials({ data, stride, index })),
    };
  }

  /** Numbers that are there come from no frequency's readings, so they hold at all. They are copied, as they may change. */
  #inTrials(source: Source): Value {
    if (isUniform(source)) return literal(`${source.data[source.index]}`);
    return this.#loaded("trial", { data: copyOf(source), stride: 1, index: 0 });
  }
}
