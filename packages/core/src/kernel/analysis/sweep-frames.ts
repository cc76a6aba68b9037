import { constant, range } from "@noisewave/rf";
import type { Step } from "../contracts/plan.js";
import { rootOf, withParents } from "../readings/tree.js";
import { ambientOf, type Dataset } from "./dataset.js";
import { Frame } from "./frame.js";
import { inputsOf, valuesOf } from "./inputs.js";
import { judgeSpurs } from "./spurs.js";

/** The readings that are still to come. */
export type Awaited = readonly Pick<Step, "reading" | "at">[];

/** A frame, and the point of the sweep that each of its points is. */
export interface PlacedFrame {
  frame: Frame;
  indices: readonly number[];
}

/** For each point of the sweep, the keys of `data` that it waits for. Points that wait for the same share one set. */
function awaitedByPoint(points: number, awaited: Awaited): ReadonlySet<string>[] {
  const everywhere = new Set<string>();
  const ofPoint = new Map<number, Set<string>>();
  for (const { reading, at } of awaited) {
    if (at === undefined) everywhere.add(rootOf(reading));
    else ofPoint.set(at, (ofPoint.get(at) ?? new Set<string>()).add(rootOf(reading)));
  }
  const distinct = new Map([[[...everywhere].sort().join(), everywhere]]);
  return range(0, points).map((p) => {
    const own = ofPoint.get(p);
    if (!own) return everywhere;
    const keys = new Set([...everywhere, ...own]);
    const name = [...keys].sort().join();
    if (!distinct.has(name)) distinct.set(name, keys);
    return distinct.get(name) as Set<string>;
  });
}

function groupBy<Key>(points: readonly number[], keyOf: (point: number) => Key): Map<Key, number[]> {
  const groups = new Map<Key, number[]>();
  for (const p of points) {
    const group = groups.get(keyOf(p));
    if (group) group.push(p);
    else groups.set(keyOf(p), [p]);
  }
  return groups;
}

/**
 * The frames of a sweep whose readings are arriving. A frame takes in each reading once, and keeps what its stages gave.
 * Where readings come a frequency at a time, the points that have got ahead of their frame move to a new one.
 */
export class SweepFrames {
  /** The frame that holds each point of the sweep. */
  readonly holders: PlacedFrame[] = [];

  constructor(readonly dataset: Dataset) {}

  get frames(): Frame[] {
    return [...new Set(this.holders)].map(({ frame }) => frame);
  }

  /** Takes in the dataset's readings, except those that are `awaited`. No reading that it has taken in may change. */
  update(awaited: Awaited): this {
    const points = range(0, this.dataset.frequencyHz.length);
    const keysAt = awaitedByPoint(points.length, awaited);
    for (const [holder, held] of groupBy(points, (p): PlacedFrame | undefined => this.holders[p])) {
      for (const [keys, indices] of groupBy(held, (p) => keysAt[p])) {
        if (holder?.frame.awaited.size === keys.size) continue;
        const placed = holder?.indices.length === indices.length ? holder : this.#newFrame(indices);
        this.#takeIn(placed.frame, keys);
        for (const p of indices) this.holders[p] = placed;
      }
    }
    return this;
  }

  #newFrame(indices: readonly number[]): PlacedFrame {
    const { recipe, frequencyHz } = this.dataset;
    const frame = new Frame({
      options: recipe.options,
      frequencyHz: Float64Array.from(indices, (p) => frequencyHz[p]),
      ambientK: constant(indices.length, ambientOf(this.dataset)),
    });
    frame.awaited = new Set(Object.keys(recipe.method.readings));
    return { frame, indices };
  }

  #takeIn(frame: Frame, awaited: ReadonlySet<string>): void {
    const { context } = frame;
    const arrived = [...frame.awaited].filter((key) => !awaited.has(key));
    const inputs = inputsOf(this.dataset, arrived, { frequencyHz: context.frequencyHz, ambientK: context.ambientK[0] });
    for (const { kind, block, label } of inputs) kind.check?.(block, context, label);
    judgeSpurs(this.dataset, arrived, context.frequencyHz, context);
    const blocks = new Map(inputs.map(({ name, block }) => [name, block]));
    Object.assign(frame.values, valuesOf(this.dataset, arrived, withParents(blocks.keys()), blocks));
    frame.inputs.push(...inputs);
    frame.awaited = awaited;
  }
}
