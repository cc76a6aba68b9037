// Computes a tape's outputs in all trials, at some frequencies at a time.

import { wasmMemory } from "../arena.js";
import { Interpreter } from "../interpreter.js";
import { type MathFunction, OPERATIONS } from "../operations.js";
import { range } from "../range.js";
import { type Kernel, NUMBER_BYTES, RUN, RUN_BYTES } from "./kernel.js";
import type { Step } from "./planner.js";
import { outputBytes, type Tape } from "./tape.js";

/** Where each place of a `Kernel` starts, in bytes. The steps' offsets come first. */
function layoutOf({ trials, ofTrial, ofFrequency, steps, workBytes, outputs }: Tape, width: number) {
  const runs = Math.ceil(trials / RUN);
  const count = steps.reduce((sum, step) => sum + step.offsets.length, 0);
  const work = Math.ceil((count * Int32Array.BYTES_PER_ELEMENT) / RUN_BYTES) * RUN_BYTES;
  const trial = work + workBytes;
  const frequency = trial + runs * ofTrial.read.length * RUN_BYTES;
  const output = frequency + Math.ceil((width * ofFrequency.read.length) / RUN) * RUN_BYTES;
  return { runs, work, trial, frequency, output, end: output + width * outputs * outputBytes(trials) };
}

/** Copies so many values at a time, to places that are `step` apart. */
function spread(values: Float64Array, count: number, into: Float64Array, start: number, step: number): void {
  for (let first = 0, at = start; first < values.length; first += count, at += step) {
    const end = Math.min(count, values.length - first);
    for (let i = 0; i < end; i++) into[at + i] = values[first + i];
  }
}

export class Player {
  /** For each output, one block for each frequency of the last `sample`, with all its trials. */
  readonly samples: Float64Array[][];
  readonly #layout: ReturnType<typeof layoutOf>;
  readonly #memory: WebAssembly.Memory;
  readonly #numbers: Float64Array;
  readonly #ofFrequency: Interpreter;
  readonly #kernels = new Map<WebAssembly.Module, Kernel>();
  readonly #steps: { kernel: Kernel; offsets: number }[];

  /** `width` is the most frequencies at a time. */
  constructor(
    readonly tape: Tape,
    readonly width: number,
  ) {
    this.#layout = layoutOf(tape, width);
    const memory = wasmMemory(this.#layout.end);
    if (!memory) throw new RangeError(`WebAssembly has no memory of ${this.#layout.end} bytes`);
    this.#memory = memory;
    this.#numbers = new Float64Array(memory.buffer);
    this.#ofFrequency = new Interpreter(tape.ofFrequency.instructions, width);
    const table = new Int32Array(memory.buffer);
    let filled = 0;
    this.#steps = tape.steps.map((step) => {
      const offsets = filled * table.BYTES_PER_ELEMENT;
      table.set(step.offsets, filled);
      filled += step.offsets.length;
      return { kernel: this.#kernelOf(step), offsets };
    });
    this.#placeTrials();
    const samplesAt = (output: number, f: number) =>
      new Float64Array(memory.buffer, this.#outputsAt(f) + output * outputBytes(tape.trials), tape.trials);
    this.samples = range(0, tape.outputs).map((output) => range(0, width).map((f) => samplesAt(output, f)));
  }

  /** It yields after each run of trials, with their count. A run's own numbers stay in the cache while it goes through the frequencies. */
  *sample(indices: readonly number[]): Generator<number> {
    this.#placeFrequencies(indices);
    for (let run = 0; run < this.#layout.runs; run++) {
      for (let f = 0; f < indices.length; f++) this.#runSteps(run, f);
      yield Math.min(RUN, this.tape.trials - run * RUN);
    }
  }

  #outputsAt = (f: number): number => this.#layout.output + f * this.tape.outputs * outputBytes(this.tape.trials);

  #runSteps(run: number, f: number): void {
    const { ofTrial, ofFrequency } = this.tape;
    const { work } = this.#layout;
    const trial = this.#layout.trial + run * ofTrial.read.length * RUN_BYTES;
    const frequency = this.#layout.frequency + f * ofFrequency.read.length * NUMBER_BYTES;
    const output = this.#outputsAt(f) + run * RUN_BYTES;
    for (const { kernel, offsets } of this.#steps) kernel(offsets, work, trial, frequency, output);
  }

  #runAt = (address: number): Float64Array => new Float64Array(this.#memory.buffer, address, RUN);

  #kernelOf({ action, offsets }: Step): Kernel {
    if (typeof action === "string") {
      const [operand, result] = offsets.map((offset) => this.#runAt(this.#layout.work + offset));
      const operation = OPERATIONS[action as MathFunction];
      return () => operation(result, operand);
    }
    if (!this.#kernels.has(action))
      this.#kernels.set(
        action,
        new WebAssembly.Instance(action, { scratch: { memory: this.#memory } }).exports.run as Kernel,
      );
    return this.#kernels.get(action) as Kernel;
  }

  #placeTrials(): void {
    const { trials, ofTrial } = this.tape;
    const computed = new Interpreter(ofTrial.instructions, trials).run(({ block }, into) =>
      into.set(ofTrial.sources[block].data),
    );
    const start = this.#layout.trial / NUMBER_BYTES;
    const { read } = ofTrial;
    read.forEach((real, n) => {
      spread(computed.valuesOf(real), RUN, this.#numbers, start + n * RUN, read.length * RUN);
    });
  }

  #placeFrequencies(indices: readonly number[]): void {
    const { ofFrequency } = this.tape;
    this.#ofFrequency.run(({ block }, into) => {
      const { data, stride, index } = ofFrequency.sources[block];
      for (let f = 0; f < indices.length; f++) into[f] = data[indices[f] * stride + index];
    });
    const { read } = ofFrequency;
    const start = this.#layout.frequency / NUMBER_BYTES;
    read.forEach((real, n) => {
      spread(this.#ofFrequency.valuesOf(real), 1, this.#numbers, start + n, read.length);
    });
  }
}
