// From the frames of a sweep to one result.
import { constant, InputError, range } from "@noisewave/rf";
import type { Method } from "../contracts/method.js";
import type { Result, ResultColumn } from "../contracts/result.js";
import type { Finding, Frame } from "./frame.js";
import type { PlacedFrame, SweepFrames } from "./sweep-frames.js";
import { WarningCollector } from "./warning-collector.js";

function gapsIn(frame: Frame, { columns }: Method): Finding[] {
  return [...frame.columns].flatMap(([name, values]): Finding[] => {
    const { label, diagnostic, explainsGaps } = columns[name];
    if (diagnostic || explainsGaps || Array.isArray(values)) return [];
    const message = `${label} (${name}) is infinite or cannot be computed, and is left empty.`;
    const points = range(0, values.length).filter((p) => !frame.dropped[p] && !Number.isFinite(values[p]));
    return [{ code: "not-computable", message, cause: message, effect: "warn", points }];
  });
}

/** With their points counted on the sweep. A frame no longer speaks for the points that have moved on. */
function findingsOf({ holders, dataset }: SweepFrames): Finding[] {
  return [...new Set(holders)].flatMap((holder) =>
    [...holder.frame.findings, ...gapsIn(holder.frame, dataset.recipe.method)].map((finding) => ({
      ...finding,
      points: finding.points.map((p) => holder.indices[p]).filter((index) => holders[index] === holder),
    })),
  );
}

function copyHeld(from: Float64Array, holder: PlacedFrame, holders: readonly PlacedFrame[], into: Float64Array): void {
  const { indices } = holder;
  for (let p = 0; p < indices.length; p++)
    if (holders[indices[p]] === holder && Number.isFinite(from[p])) into[indices[p]] = from[p];
}

function columnsOf({ holders, dataset }: SweepFrames): Result["columns"] {
  const columns: Record<string, ResultColumn> = {};
  const distinct = [...new Set(holders)];
  for (const [name, column] of Object.entries(dataset.recipe.method.columns)) {
    for (const holder of distinct) {
      const found = holder.frame.columns.get(name) ?? [];
      for (const [i, values] of (Array.isArray(found) ? found : [found]).entries()) {
        const series = Array.isArray(found) ? { name, index: i + 1 } : undefined;
        const key = name + (series?.index ?? "");
        columns[key] ??= { ...column, ...(series && { series }), values: constant(holders.length, Number.NaN) };
        copyHeld(values, holder, holders, columns[key].values);
      }
    }
  }
  return columns;
}

/** The values and the stages' warnings. An `InputError` if the stages have refused every point. */
export function gather(sweep: SweepFrames): Result {
  const { recipe, frequencyHz } = sweep.dataset;
  const collector = new WarningCollector(frequencyHz);
  const doubtful = new Float64Array(frequencyHz.length);
  for (const finding of findingsOf(sweep)) {
    collector.add(finding);
    if (finding.effect === "doubt") for (const p of finding.points) doubtful[p] = 1;
  }
  const refusal = collector.refusalOfAll();
  if (refusal) throw new InputError(refusal);
  return {
    complete: sweep.frames.every(({ awaited }) => awaited.size === 0),
    frequencyHz,
    columns: columnsOf(sweep),
    warnings: collector.warnings(),
    ...(doubtful.includes(1) && { doubtful }),
    bias: recipe.method.bias?.(recipe.options),
  };
}
