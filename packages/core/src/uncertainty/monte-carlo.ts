// Propagation of distributions as in GUM Supplement 1. An analysis treats each point by itself, so a trial is simply more
// points: a block holds a few frequencies in many trials. Intervals are for each frequency alone, so all the frequencies
// of a trial can share its draws, also of errors that on a bench are new at each point.
import { setImmediate } from "node:timers/promises";
import { constant, pointwise, Scratch } from "@noisewave/rf";
import quickselect from "quickselect";
import { blockState } from "../analysis/block-context.js";
import { type Input, inputsOf, valuesOf } from "../analysis/inputs.js";
import type { Job } from "../analysis/job.js";
import { type Frame, runFrame, stagesOf } from "../analysis/pipeline.js";
import { type Accuracy, DEFAULT_ACCURACY } from "../contracts/accuracy.js";
import type { Origin } from "../contracts/reading.js";
import { withParents } from "../readings/tree.js";
import type { UncertaintyOptions } from "../recipes/recipe.js";
import { Draws } from "./draws.js";

/** Large enough to spread the cost of a stage's calls, and small enough to stay in the cache. */
const BLOCK = { frequencies: 128, points: 1000 };
/** Of one column, kept at a time. */
const MOST_SAMPLES = 500_000;

export interface Trials extends UncertaintyOptions {
  frequencyHz: Float64Array;
  columns: readonly string[];
  /** Narrows the errors, for a budget. */
  only?(accuracy: Accuracy): Accuracy;
}

export interface Spread {
  /** For each column, half the width of the probabilistically symmetric 95 % interval. */
  halfWidths: Float64Array[];
  /** At each frequency, the trials that were discarded. */
  unphysical: Float64Array;
}

function accuracyOf(origins: readonly Origin[], { overrides, only = (all) => all }: Trials): Accuracy {
  const stated = origins.flatMap(({ instruments = {} }) =>
    Object.values(instruments).flatMap(({ accuracy }) => Object.entries(accuracy)),
  );
  return only({
    ...DEFAULT_ACCURACY,
    ...Object.fromEntries(stated.filter(([, size]) => size !== undefined)),
    ...overrides,
  });
}

/** It reorders `samples`. NaN if most are not finite. */
function halfWidth(samples: Float64Array): number {
  let count = 0;
  for (let t = 0; t < samples.length; t++) if (Number.isFinite(samples[t])) samples[count++] = samples[t];
  if (count < samples.length / 2) return Number.NaN;
  const low = Math.max(0, Math.round(0.025 * (count + 1)) - 1);
  const high = count - 1 - low;
  const list = samples as unknown as number[];
  quickselect(list, low, 0, count - 1, ascending);
  quickselect(list, high, low + 1, count - 1, ascending);
  return (samples[high] - samples[low]) / 2;
}

const ascending = (a: number, b: number): number => a - b;

/** Prepares `batch` trials on these frequencies, and gives the function that runs those from trial `first` on. */
function trialRunner(
  job: Job,
  setup: Trials,
  frequencies: Float64Array,
  batch: number,
  draws: Draws,
): (first: number) => Frame {
  const { method, options, ambientK } = job.recipe;
  const width = frequencies.length;
  const frequencyHz = pointwise(batch * width, (p) => frequencies[p % width]);
  const inputs = inputsOf(job, frequencyHz);
  const [present, stages] = [withParents(inputs.map(({ name }) => name)), stagesOf(method)];
  const run = (
    blockOf: (input: Input, index: number) => unknown,
    room: Float64Array,
    coherences?: Map<object, Float64Array>,
  ) => {
    const values = valuesOf(job, present, new Map(inputs.map((input, i) => [input.name, blockOf(input, i)])));
    return runFrame(stages, {
      ...blockState({ options, frequencyHz, ambientK: room, coherences }),
      values,
      partial: false,
      columns: new Map(),
    });
  };
  const coherences = new Map<object, Float64Array>();
  run(({ block }) => block, constant(frequencyHz.length, ambientK), coherences);
  const accuracies = inputs.map(({ origin }) => accuracyOf([origin], setup));
  const roomSize = accuracyOf(
    inputs.map(({ origin }) => origin),
    setup,
  ).ambientK;

  return (first) => {
    const shared = (key: string) => draws.of(key).subarray(first, first + batch);
    const room = shared("ambient");
    const perturbed = ({ name, kind, block }: Input, i: number) => {
      const own = (key: string) => shared(`${name} ${key}`);
      const errors = {
        trials: batch,
        width,
        accuracy: accuracies[i],
        shared,
        own,
        coherence: coherences.get(block as object),
      };
      return kind.perturb ? kind.perturb(block, errors) : block;
    };
    return run(
      perturbed,
      pointwise(frequencyHz.length, (p) => ambientK + roomSize * room[Math.floor(p / width)]),
    );
  };
}

export async function runTrials(job: Job, setup: Trials, signal?: AbortSignal): Promise<Spread> {
  const { frequencyHz, columns, trials } = setup;
  const blocks = Math.ceil(frequencyHz.length / Math.min(BLOCK.frequencies, Math.ceil(MOST_SAMPLES / trials)));
  const widest = Math.ceil(frequencyHz.length / blocks);
  const batches = Math.ceil((trials * widest) / BLOCK.points);
  const batch = Math.ceil(trials / batches);
  const [draws, scratch] = [new Draws(setup.seed, batch * batches), new Scratch()];
  const spread = {
    halfWidths: columns.map(() => new Float64Array(frequencyHz.length)),
    unphysical: new Float64Array(frequencyHz.length),
  };
  const samples = columns.map(() => new Float64Array(widest * trials));

  for (let start = 0; start < frequencyHz.length; start += widest) {
    const frequencies = frequencyHz.subarray(start, start + widest);
    const width = frequencies.length;
    const runBatch = trialRunner(job, setup, frequencies, batch, draws);
    for (let first = 0; first < trials; first += batch) {
      const frame = scratch.use(() => runBatch(first));
      const count = Math.min(batch, trials - first);
      for (const [c, name] of columns.entries()) {
        const [values, into] = [frame.columns.get(name) as Float64Array | undefined, samples[c]];
        for (let t = 0; t < count; t++)
          for (let f = 0; f < width; f++) into[f * trials + first + t] = values ? values[t * width + f] : Number.NaN;
      }
      for (let p = 0; p < count * width; p++) spread.unphysical[start + (p % width)] += frame.dropped[p];
    }
    for (const [c, all] of samples.entries()) {
      for (let f = 0; f < width; f++)
        spread.halfWidths[c][start + f] = halfWidth(all.subarray(f * trials, (f + 1) * trials));
    }
    await setImmediate();
    signal?.throwIfAborted();
  }
  return spread;
}
