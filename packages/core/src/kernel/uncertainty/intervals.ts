import { setImmediate } from "node:timers/promises";
import { range, type Warning } from "@noisewave/rf";
import { WarningCollector } from "../analysis/warning-collector.js";
import type { Result } from "../contracts/result.js";
import type { UncertaintyOptions } from "../recipes/uncertainty-keys.js";
import { distanceIn, halfWidth } from "./half-width.js";
import { runTrials } from "./monte-carlo.js";
import type { Nominal } from "./trial-block.js";
import { unusedSizes } from "./unused-sizes.js";

export const uncertainColumns = ({ columns }: Result): string[] =>
  Object.keys(columns).filter((name) => !columns[name].diagnostic);

/** The column that is plotted and budgeted. */
export function chiefColumn(result: Result): string | undefined {
  const names = uncertainColumns(result);
  return names.find((name) => result.columns[name].headline) ?? names[0];
}

function unphysicalWarnings(counts: Float64Array, trials: number, frequencyHz: Float64Array): Warning[] {
  const most = counts.reduce((a, b) => Math.max(a, b));
  const message = `Up to ${most} of ${trials} Monte Carlo trials were unphysical. The intervals leave them out, so they are too narrow where these are many, and empty where they are most.`;
  const points = range(0, counts.length).filter((p) => counts[p] > 0);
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

/** The result with a 95 % half-width on each column that is not a diagnostic. */
export async function addUncertainty(
  nominal: Nominal,
  options: UncertaintyOptions,
  signal?: AbortSignal,
): Promise<Result> {
  const { result } = nominal;
  const { trials, seed } = options;
  const points = result.frequencyHz.length;
  const names = uncertainColumns(result);
  const uncertain = names.map((name) => ({ ...result.columns[name], u95: new Float64Array(points) }));
  const chief = result.columns[chiefColumn(result) ?? ""];
  const unphysicalTrials = new Float64Array(points);
  let drawn: readonly string[] = [];

  for (const samples of runTrials(nominal, { ...options, indices: range(0, points), columns: names })) {
    for (const [f, index] of samples.indices.entries()) {
      for (const [c, { values, u95, unit }] of uncertain.entries()) {
        const distance = distanceIn(unit);
        const ofPoint = samples.values[c].subarray(f * trials, (f + 1) * trials);
        for (let t = 0; t < trials; t++) ofPoint[t] = distance(ofPoint[t], values[index]);
        u95[index] = halfWidth(ofPoint);
      }
      if (!Number.isNaN(chief?.values[index])) unphysicalTrials[index] = samples.unphysical[f];
    }
    drawn = samples.drawn;
    await setImmediate();
    signal?.throwIfAborted();
  }
  const { assumption, warnings } = reviewDraws(nominal, drawn);
  return {
    ...result,
    columns: { ...result.columns, ...Object.fromEntries(names.map((name, c) => [name, uncertain[c]])) },
    warnings: [
      ...result.warnings,
      ...unphysicalWarnings(unphysicalTrials, trials, result.frequencyHz),
      ...unusedSizes(nominal, options, names),
      ...warnings,
    ],
    uncertainty: { trials, seed, unphysicalTrials, ...assumption },
  };
}
