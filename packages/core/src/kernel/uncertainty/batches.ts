// The trials as passes through the stages, each with a block of frequencies in some of the trials. It suits any method.

import { range, Scratch } from "@noisewave/rf";
import { leafAt } from "../readings/tree.js";
import type { Draws } from "./draws.js";
import type { Nominal } from "./nominal.js";
import { atOnce } from "./pace.js";
import { placed } from "./placed.js";
import { repeatingIn } from "./repeating.js";
import type { Sampler, Samples } from "./sampler.js";
import { TrialPass, type Trials } from "./trial-pass.js";

// The work at a point grows with the count of readings, so each `work` is frequencies times trials times readings.
/** A block is wide enough to spread what is done once a trial, and small enough to keep and to share evenly among threads. */
const BLOCK = { work: 6_000_000, mostPoints: 500_000, fewestFrequencies: 4, mostFrequencies: 128 };
/** A batch is one pass through the stages: enough to spread the cost of their calls, in some 20 ms and 30 MB. */
const BATCH = { work: 100_000, fewestPoints: 500, mostPoints: 4000 };

const clamp = (value: number, least: number, most: number): number => Math.min(Math.max(value, least), most);

const countReadings = ({ dataset: { readings, recipe } }: Nominal): number =>
  readings.names.filter((name) => !leafAt(recipe.method.readings, name)?.planOnly).length;

/** A batch's values are read before anything else runs, so one serves all the trials of a thread. */
const scratch = new Scratch();

/** A batch holds all its frequencies in one trial, then in the next. */
function scatter(batch: Float64Array, into: readonly Float64Array[], width: number, first: number, end: number): void {
  for (let f = 0; f < width; f++) {
    const trials = into[f];
    for (let t = first, p = f; t < end; t++, p += width) trials[t] = batch[p];
  }
}

export class Batches implements Sampler {
  readonly width: number;
  readonly samples: Samples;
  /** Of a batch. */
  readonly #points: number;

  /** With `draws` of more trials, it runs the first of those. */
  constructor(
    private readonly nominal: Nominal,
    private readonly setup: Trials,
    private readonly draws: Draws,
  ) {
    const readings = countReadings(nominal);
    const points = Math.min(BLOCK.work / readings, BLOCK.mostPoints);
    this.width = Math.floor(clamp(points / setup.trials, BLOCK.fewestFrequencies, BLOCK.mostFrequencies));
    this.samples = range(0, setup.columns.length + 1).map(() => []);
    this.#points = clamp(BATCH.work / readings, BATCH.fewestPoints, BATCH.mostPoints);
  }

  *sample(indices: readonly number[]): Generator<number> {
    const { nominal, setup, draws } = this;
    const width = indices.length;
    const batch = Math.ceil(setup.trials / Math.ceil((setup.trials * width) / this.#points));
    for (const points of this.samples) while (points.length < width) points.push(new Float64Array(setup.trials));
    const start = placed(nominal, indices, batch);
    const repeating = repeatingIn(
      [start.inputs.map(({ block }) => block), start.surveys, start.coherences],
      batch,
      width,
    );
    const pass = new TrialPass(nominal, setup, draws, start);
    for (let done = 0; done < setup.trials; done += batch) {
      // The last batch reaches back, to be as long as the others.
      const first = Math.min(done, setup.trials - batch);
      // A new view, so that a stage which remembers blocks by their frequencies never finds those of an earlier batch.
      const outputs = scratch.use(() => atOnce(pass.run(first, start.frequencyHz.subarray())), repeating);
      for (const [n, output] of outputs.entries()) scatter(output, this.samples[n], width, first, first + batch);
      yield first + batch - done;
    }
  }
}
