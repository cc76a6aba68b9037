// Where each step of a tape finds its numbers. A step leaves what later ones read as a group among the work, and that
// group is free again when the last of them has read it.
import type { Real } from "../listing.js";
import { isMathFunction, type MathFunction } from "../operations.js";
import { type Access, kernelOf, NUMBER_BYTES, type Place, RUN_BYTES } from "./kernel.js";
import type { Stretch } from "./stretches.js";
import type { Value } from "./values.js";

/** A stretch of one call. */
export interface Task {
  stretch: Stretch;
  inputs: Value[];
  outputs: Value[];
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

export class Planner {
  /** What the steps read in these places, in order. Each step has its own copies, side by side. */
  readonly read: Record<Exclude<Place, "work">, Real[]> = { trial: [], frequency: [] };
  workBytes = 0;
  readonly #homes = new Map<Value, Home>();
  readonly #reads = new Map<Value, number>();
  /** The offsets of free groups, by their size. */
  readonly #free: number[][] = [];

  /** `kept` are read after the last step. */
  constructor(tasks: readonly Task[], kept: readonly Value[]) {
    for (const value of [...tasks.flatMap(({ inputs }) => inputs), ...kept])
      this.#reads.set(value, (this.#reads.get(value) ?? 0) + 1);
  }

  offsetOf(value: Value): number {
    const { group, member } = this.#homes.get(value) as Home;
    return group.offset + member * RUN_BYTES;
  }

  /** In the tasks' order. Undefined if the engine refuses its kernel. */
  plan({ stretch, inputs, outputs }: Task): Step | undefined {
    this.#house(outputs);
    const hoisted = {
      trial: { place: "trial", offset: this.read.trial.length * RUN_BYTES, size: 0, reads: 0 },
      frequency: { place: "frequency", offset: this.read.frequency.length * NUMBER_BYTES, size: 0, reads: 0 },
    } satisfies Record<string, Group>;
    const groups: Group[] = [];
    const accesses = [...inputs, ...outputs].map((value): Access => {
      const { group, member } =
        this.#homes.get(value) ?? this.#copy(value, value.kind === "trial" ? hoisted.trial : hoisted.frequency);
      if (!groups.includes(group)) groups.push(group);
      return { group: groups.indexOf(group), member };
    });
    for (const value of inputs) this.#release(value);
    const [{ operation }] = stretch.computations;
    if (isMathFunction(operation))
      return { action: operation, offsets: [inputs[0], outputs[0]].map((value) => this.offsetOf(value)) };
    const action = kernelOf(stretch, { places: groups.map(({ place }) => place), accesses });
    return action && { action, offsets: groups.map(({ offset }) => offset) };
  }

  #copy({ name }: Value, group: Group & { place: "trial" | "frequency" }): Home {
    this.read[group.place].push(name);
    return { group, member: group.size++ };
  }

  /** The group that was free last is the likeliest to be in the cache. */
  #house(values: readonly Value[]): void {
    const size = values.length;
    const free = this.#free[size]?.pop();
    const group: Group = { place: "work", offset: free ?? this.workBytes, size, reads: 0 };
    if (free === undefined) this.workBytes += size * RUN_BYTES;
    for (const [member, value] of values.entries()) {
      this.#homes.set(value, { group, member });
      group.reads += this.#reads.get(value) as number;
    }
  }

  #release(value: Value): void {
    const group = this.#homes.get(value)?.group;
    if (!group || --group.reads > 0) return;
    this.#free[group.size] ??= [];
    this.#free[group.size].push(group.offset);
  }
}
