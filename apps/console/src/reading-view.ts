// Raw readings, for the eye.
import {
  curvesOf,
  InputError,
  type Reading,
  type RecordReading,
  type RunBundle,
  type StoredReading,
} from "@noisewave/core";
import type { ReadingEntry, ReadingView, TakeView } from "./protocol.js";

/** A reading that is measured a frequency at a time has a part for each. They make one curve. */
export function takeOf(parts: readonly Reading[]): TakeView {
  const [first] = parts;
  if (first.kind === "record") return { curves: [], value: (first as RecordReading).value };
  const points = parts
    .flatMap((part) => {
      const curves = curvesOf(part);
      return Array.from(part.frequencyHz ?? [], (hertz, p) => ({ hertz, p, curves }));
    })
    .sort((a, b) => a.hertz - b.hertz);
  const frequencyHz = Float64Array.from(points, ({ hertz }) => hertz);
  return {
    curves: (points[0]?.curves ?? []).map(({ label, unit }, i) => ({
      label,
      unit,
      frequencyHz,
      values: Float64Array.from(points, ({ curves, p }) => curves[i]?.values[p] ?? Number.NaN),
    })),
  };
}

/** The tries of one reading, the oldest first. Each has a part at most once. */
function triesOf(stored: readonly StoredReading[]): StoredReading[][] {
  const tries: StoredReading[][] = [];
  const seen = new Map<number, number>();
  for (const each of stored) {
    const index = seen.get(each.part) ?? 0;
    seen.set(each.part, index + 1);
    tries[index] ??= [];
    tries[index].push(each);
  }
  return tries;
}

export function readingView({ run, readings, replaced = [] }: RunBundle, name: string): ReadingView {
  const takes = (stored: readonly StoredReading[], isReplaced: boolean) =>
    triesOf(stored.filter((each) => each.name === name)).map((parts) => ({
      ...takeOf(parts.map(({ reading }) => reading)),
      takenAt: parts[0].origin.takenAt,
      replaced: isReplaced,
    }));
  const all = [...takes(readings, false), ...takes(replaced, true)];
  if (all.length === 0) throw new InputError(`Run ${run.id} has no reading "${name}".`);
  return { name, simulated: run.simulated, takes: all };
}

/** One entry a name. */
export function readingList({ readings, replaced = [] }: Pick<RunBundle, "readings" | "replaced">): ReadingEntry[] {
  const entries = new Map<string, ReadingEntry>();
  const entryOf = ({ name, origin }: StoredReading) => {
    const entry = entries.get(name) ?? { name, source: origin.source, replacedAt: [] };
    entries.set(name, entry);
    return entry;
  };
  for (const stored of readings) entryOf(stored).takenAt ??= stored.origin.takenAt;
  const firstParts = new Map<string, number>();
  for (const stored of replaced) {
    if (!firstParts.has(stored.name)) firstParts.set(stored.name, stored.part);
    if (firstParts.get(stored.name) === stored.part) entryOf(stored).replacedAt.push(stored.origin.takenAt);
  }
  return [...entries.values()];
}
