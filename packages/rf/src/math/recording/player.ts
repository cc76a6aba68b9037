// Computes a tape's outputs in all trials, at some frequencies at a time.
import { wasmMemory } from "../arena.js";
import { Interpreter } from "../interpreter.js";
import { type MathFunction, OPERATIONS } from "../operations.js";
import { type Kernel, NUMBER_BYTES, RUN, RUN_BYTES } from "./kernel.js";
import type { Step } from "./planner.js";
import type { Tape } from "./tape.js";

/** Where each place of a `Kernel` starts, in bytes. The steps' offsets come first. */
function layoutOf({ trials, ofTrial, ofFrequency, steps, workBytes }: Tape, width: number) {
  const runs = Math.ceil(trials / RUN);
  const count = steps.reduce((sum, step) => sum + step.offsets.length, 0);
  const work = Math.ceil((count * Int32Array.BYTES_PER_ELEMENT) / RUN_BYTES) * RUN_BYTES;
  const trial = work + workBytes;
  const frequency = trial + runs * ofTrial.read.length * RUN_BYTES;
  return { runs, work, trial, frequency, end: frequency + width * ofFrequency.read.length * NUMBER_BYTES };
}

export class Player {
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
  }

  /**
   * Fills `into[output][n]` with all the trials at the frequency `indices[n]`. It yields after each run of trials, with
   * their count. A run's own numbers stay in the cache while it goes through the frequencies.
   */
  *sample(indices: readonly number[], into: readonly (readonly Float64Array[])[]): Generator<number> {
    const { trials, ofTrial, ofFrequency } = this.tape;
    const { runs, trial, frequency, work } = this.#layout;
    this.#placeFrequencies(indices);
    for (let run = 0; run < runs; run++) {
      const count = Math.min(RUN, trials - run * RUN);
      const outputs = this.tape.outputs.map((offset) => this.#runAt(work + offset).subarray(0, count));
      for (let f = 0; f < indices.length; f++) {
        this.#runSteps(
          trial + run * ofTrial.read.length * RUN_BYTES,
          frequency + f * ofFrequency.read.length * NUMBER_BYTES,
        );
        for (let n = 0; n < outputs.length; n++) into[n][f].set(outputs[n], run * RUN);
      }
      yield count;
    }
  }

  #runSteps(trial: number, frequency: number): void {
    const { work } = this.#layout;
    for (const { kernel, offsets } of this.#steps) kernel(offsets, work, trial, frequency);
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
    for (const [n, real] of ofTrial.read.entries()) {
      const values = computed.valuesOf(real);
      for (let first = 0; first < trials; first += RUN)
        this.#numbers.set(values.subarray(first, first + RUN), start + first * ofTrial.read.length + n * RUN);
    }
  }

  #placeFrequencies(indices: readonly number[]): void {
    const { ofFrequency } = this.tape;
    this.#ofFrequency.run(({ block }, into) => {
      const { data, stride, index } = ofFrequency.sources[block];
      for (let f = 0; f < indices.length; f++) into[f] = data[indices[f] * stride + index];
    });
    const { read } = ofFrequency;
    const start = this.#layout.frequency / NUMBER_BYTES;
    for (let n = 0; n < read.length; n++) {
      const values = this.#ofFrequency.valuesOf(read[n]);
      for (let f = 0; f < indices.length; f++) this.#numbers[start + f * read.length + n] = values[f];
    }
  }
}
