// A recording's instructions, sorted by how often they must be done.
import type { Instruction, Real } from "../listing.js";

/** `stride` numbers for each trial, or for each frequency of the sweep. */
export interface Source {
  extent: "trial" | "frequency";
  data: Float64Array;
  stride: number;
}

export interface Listed {
  trials: number;
  /** Their loads are from the `sources`. */
  instructions: readonly Instruction[];
  /** How many instructions there were after each formula. */
  ends: readonly number[];
  sources: Source[];
  outputs: readonly Real[];
}

export type Computation = Exclude<Instruction, { operation: "load" | "expect zero" }>;

export interface Sorted {
  ofTrial: Instruction[];
  ofFrequency: Instruction[];
  /** What each formula leaves to do at every point. */
  formulas: Computation[][];
  variesByTrial(real: Real): boolean;
}

/** What a value varies with, as bits. A literal has none. */
const VARIES = { trial: 1, frequency: 2 };

/** Without the instructions that no output needs. */
export function sorted({ instructions, ends, sources, outputs }: Listed): Sorted {
  const needed = new Set(outputs);
  for (const each of instructions.toReversed())
    if ("into" in each && needed.has(each.into)) for (const real of each.of) needed.add(real);

  const variation = new Map<Real, number>();
  const ofTrial: Instruction[] = [];
  const ofFrequency: Instruction[] = [];
  const formulas = [0, ...ends].map((start, n) => {
    const atPoints: Computation[] = [];
    for (const each of instructions.slice(start, ends[n])) {
      if (!("into" in each && needed.has(each.into))) continue;
      let bits = each.operation === "load" ? VARIES[sources[each.from.block].extent] : 0;
      for (const real of each.of) bits |= variation.get(real) ?? 0;
      variation.set(each.into, bits);
      (bits === VARIES.trial ? ofTrial : bits === VARIES.frequency ? ofFrequency : atPoints).push(each as Computation);
    }
    return atPoints;
  });
  return { ofTrial, ofFrequency, formulas, variesByTrial: (real) => variation.get(real) === VARIES.trial };
}
