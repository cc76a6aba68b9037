// Where each step of a tape finds its numbers. A step leaves what later ones read as a group among the work, and that
// group is free again when the last of them has read it.
import type { Real } from "../listing.js";
import type { MathFunction } from "../operations.js";
import { type Access, kernelOf, NUMBER_BYTES, type Place, RUN_BYTES } from "./kernel.js";
import { needsMath, type Stretch } from "./stretches.js";
import type { Value } from "./values.js";

/** A stretch of one call. */
export interface Task {
  stretch: Stretch;
  inputs: Value[];
  outputs: Value[];
  /** Where its one result goes among the outputs, if it is not for later steps. */
  outputOffset?: number;
}

export interface Step {
  action: WebAssembly.Module | MathFunction;
  /** Of its groups, in bytes, each within its place. Of a function: its operand's and its result's, among the work. */
  offsets: number[];
}

interface Group {
  place: Place;
  offset: number;
  size: number;
  /** How often its members are still to be read. */
  reads: number;
}

interface Home {
  group: Group;
  member: number;
}

const groupAt = (place: Place, offset: number): Group => ({ place, offset, size: 0, reads: 0 });

function countReads(tasks: readonly Task[]): Map<Value, number> {
  const reads = new Map<Value, number>();
  for (const value of tasks.flatMap(({ inputs }) => inputs)) reads.set(value, (reads.get(value) ?? 0) + 1);
  return reads;
}

function accessAmong(groups: Group[], { group, member }: Home): Access {
  if (!groups.includes(group)) groups.push(group);
  return { group: groups.indexOf(group), member };
}

export class Planner {
  /** What the steps read in these places, in order. Each step has its own copies, side by side. */
  readonly read = { trial: [] as Real[], frequency: [] as Real[] };
  workBytes = 0;
  readonly #homes = new Map<Value, Home>();
  readonly #reads: Map<Value, number>;
  /** The offsets of free groups, by their size. */
  readonly #free: number[][] = [];

  constructor(tasks: readonly Task[]) {
    this.#reads = countReads(tasks);
  }

  /** In the tasks' order. Undefined if the engine refuses its kernel. */
  plan({ stretch, inputs, outputs, outputOffset }: Task): Step | undefined {
    const results = outputOffset === undefined ? this.#takeWork(outputs.length) : groupAt("output", outputOffset);
    const ofTrial = groupAt("trial", this.read.trial.length * RUN_BYTES);
    const ofFrequency = groupAt("frequency", this.read.frequency.length * NUMBER_BYTES);
    const homes = [
      ...inputs.map(
        (value) => this.#readWork(value) ?? this.#copy(value, value.kind === "trial" ? ofTrial : ofFrequency),
      ),
      ...outputs.map((value) => this.#house(value, results)),
    ];
    const { operation } = stretch.computations[0];
    if (needsMath(operation))
      return { action: operation, offsets: homes.map(({ group, member }) => group.offset + member * RUN_BYTES) };
    const groups: Group[] = [];
    const accesses = homes.map((home) => accessAmong(groups, home));
    const action = kernelOf(stretch, { places: groups.map(({ place }) => place), accesses });
    return action && { action, offsets: groups.map(({ offset }) => offset) };
  }

  /** The group that was free last is the likeliest to be in the cache. */
  #takeWork(size: number): Group {
    const free = this.#free[size]?.pop();
    if (free === undefined) this.workBytes += size * RUN_BYTES;
    return groupAt("work", free ?? this.workBytes - size * RUN_BYTES);
  }

  #house(value: Value, group: Group): Home {
    const home = { group, member: group.size++ };
    this.#homes.set(value, home);
    group.reads += this.#reads.get(value) ?? 0;
    return home;
  }

  /** Undefined for a value that no step computes. */
  #readWork(value: Value): Home | undefined {
    const home = this.#homes.get(value);
    if (home && --home.group.reads === 0) {
      this.#free[home.group.size] ??= [];
      this.#free[home.group.size].push(home.group.offset);
    }
    return home;
  }

  #copy({ name }: Value, group: Group): Home {
    this.read[group.place === "trial" ? "trial" : "frequency"].push(name);
    return { group, member: group.size++ };
  }
}
