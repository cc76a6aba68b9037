import { range, type Warning } from "@noisewave/rf";
import type { SweepFrames } from "../analysis/sweep-frames.js";
import { WarningCollector } from "../analysis/warning-collector.js";
import type { Result } from "../contracts/result.js";
import type { UncertaintyOptions } from "../recipes/uncertainty-keys.js";
import { chiefColumn, uncertainColumns } from "../results/columns.js";
import { Batches } from "./batches.js";
import { type BlockIntervals, BlockQueue, newCounters } from "./block-queue.js";
import { Draws } from "./draws.js";
import { type Nominal, nominalOf } from "./nominal.js";
import { paced } from "./pace.js";
import { recordTrials } from "./recording.js";
import { probe } from "./sample-points.js";
import { SharedTrials, type Waiting } from "./threads.js";
import { unusedSizes } from "./unused-sizes.js";
import { batchHelp, type TrialsTask, tapeHelp } from "./worker-tasks.js";

/** Leaving out this share of a Gaussian's trials, all from its tail, narrows the interval by 4 %: about its own scatter. */
const HARMLESS_SHARE = 0.01;

function unphysicalWarnings(counts: Float64Array, trials: number, frequencyHz: Float64Array): Warning[] {
  const most = counts.reduce((a, b) => Math.max(a, b));
  const message = `Up to ${most} of ${trials} Monte Carlo trials were unphysical. The intervals leave them out, so they are too narrow where these are many, and empty where they are most. \`noisewave budget\` shows which error to reduce.`;
  const points = range(0, counts.length).filter((p) => counts[p] > HARMLESS_SHARE * trials);
  const finding = { code: "unphysical-trials", message, cause: message, effect: "warn", points } as const;
  return new WarningCollector(frequencyHz).add(finding).warnings();
}

/** What the influences have to say of the trials that made these draws. */
function reviewDraws({ dataset: { recipe } }: Nominal, drawn: readonly string[]) {
  const reviews = recipe.influences.map(({ review }) => review?.({ options: recipe.options, drawn }));
  const typical = reviews.flatMap((review) => review?.assumed ?? []);
  const assumed = `Typical values are assumed for ${typical.join(", ")}: state your own in the recipe.`;
  return {
    assumption: typical.length > 0 ? { assumed } : {},
    warnings: reviews.flatMap((review) => review?.warnings ?? []),
  };
}

async function runTrials(task: TrialsTask, waiting: Waiting): Promise<BlockIntervals[]> {
  const { nominal, setup, draws } = task;
  const { result } = nominal;
  const columns = setup.columns.map((name) => result.columns[name]).map(({ values, unit }) => ({ values, unit }));
  const work = { trials: setup.trials, points: result.frequencyHz.length, columns, counters: newCounters() };
  const player = await paced(recordTrials(task), () => waiting.signal.throwIfAborted());
  const queue = new BlockQueue(work, player ?? new Batches(nominal, setup, draws), draws);
  return new SharedTrials(queue, waiting, player ? tapeHelp(player, work) : batchHelp(task, work)).run();
}

/** The result with a 95 % half-width on each column that is not a diagnostic. */
async function addUncertainty(task: TrialsTask, waiting: Waiting): Promise<Result> {
  const { nominal, setup } = task;
  const { result } = nominal;
  const { trials, seed, columns: names } = setup;
  const points = result.frequencyHz.length;
  const uncertain = names.map((name) => ({ ...result.columns[name], u95: new Float64Array(points) }));
  const chief = result.columns[chiefColumn(result) ?? ""];
  const unphysicalTrials = new Float64Array(points);

  waiting.signal.throwIfAborted();
  waiting.progress(0);
  const blocks = await runTrials(task, waiting);
  for (const { indices, u95, unphysical } of blocks) {
    // A block's points follow each other.
    for (const [c, column] of uncertain.entries()) column.u95.set(u95[c], indices[0]);
    for (const [f, index] of indices.entries())
      if (!Number.isNaN(chief?.values[index])) unphysicalTrials[index] = unphysical[f];
  }
  const unused = await paced(unusedSizes(task), () => waiting.signal.throwIfAborted());
  waiting.progress(1);
  const { assumption, warnings } = reviewDraws(nominal, [...new Set(blocks.flatMap(({ drawn }) => drawn))].sort());
  return {
    ...result,
    columns: { ...result.columns, ...Object.fromEntries(names.map((name, c) => [name, uncertain[c]])) },
    warnings: [
      ...result.warnings,
      ...unphysicalWarnings(unphysicalTrials, trials, result.frequencyHz),
      ...unused,
      ...warnings,
    ],
    uncertainty: { trials, seed, unphysicalTrials, ...assumption },
  };
}

/** Runs a few trials, which may refuse the input. It gives what runs them all. */
export async function prepareTrials(sweep: SweepFrames, values: Result, options: UncertaintyOptions) {
  const nominal = nominalOf(sweep, values);
  const setup = { ...options, columns: uncertainColumns(values) };
  const draws = new Draws(options.seed, options.trials);
  const task = { nominal, setup, draws, probed: await paced(probe(nominal, setup, draws)) };
  return (waiting: Waiting): Promise<Result> => addUncertainty(task, waiting);
}
