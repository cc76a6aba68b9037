// One step of a tape as WebAssembly: a loop over a run of trials, two at a time.

import type { Real } from "../listing.js";
import { type Code, compiled, doWhile, f64x2, i32, inLanes, local, moduleOf, TYPE, v128 } from "../wasm-binary.js";
import { LOGARITHM_VARIABLES, logarithm } from "./logarithm.js";
import type { Computation, Stretch } from "./stretches.js";

/**
 * The trials that go through all the steps together, so that what one step leaves for another stays in the processor's
 * cache. A run is an odd count of cache lines, which spreads neighbouring runs over all its sets.
 */
export const RUN = 56;
export const NUMBER_BYTES = Float64Array.BYTES_PER_ELEMENT;
export const RUN_BYTES = RUN * NUMBER_BYTES;
const PAIR_BYTES = 2 * NUMBER_BYTES;

/**
 * Where numbers are kept: in runs that steps pass on, in runs that are the same at all frequencies, one for all the
 * trials of a frequency, or among the outputs.
 */
export type Place = "work" | "trial" | "frequency" | "output";

/** A step reads and writes a few groups, whose members lie side by side. */
export interface Access {
  group: number;
  member: number;
}

export interface Layout {
  /** By group. */
  places: Place[];
  /** Of a stretch's inputs, and then of its outputs. */
  accesses: Access[];
}

/** It is given the address of its groups' offsets, and the addresses from which those in each place count. */
export type Kernel = (offsets: number, work: number, trial: number, frequency: number, output: number) => void;

const OFFSETS = 0;
const BASE: Record<Place, number> = { work: 1, trial: 2, frequency: 3, output: 4 };
const LEFT = 5;
const FIRST_GROUP = 6;

/** Each input is loaded when it is first read, and each output stored as soon as it is there. */
function bodyOf({ computations, inputs, outputs }: Stretch, { places, accesses }: Layout): Code {
  const spare = FIRST_GROUP + places.length;
  const accessOf = new Map([...inputs, ...outputs].map((real, n) => [real, accesses[n]]));
  const variables = new Map<Real, number>();
  const code: Code[] = [];
  function set(real: Real, value: Code): void {
    code.push(value, local.set(spare + LOGARITHM_VARIABLES + variables.size));
    variables.set(real, spare + LOGARITHM_VARIABLES + variables.size);
  }
  function get(real: Real): Code {
    if (!variables.has(real)) {
      const { group, member } = accessOf.get(real) as Access;
      const load =
        places[group] === "frequency" ? v128.load64Splat(member * NUMBER_BYTES) : v128.load(member * RUN_BYTES);
      set(real, [local.get(FIRST_GROUP + group), load]);
    }
    return local.get(variables.get(real) as number);
  }
  function compute({ operation, of, into }: Computation): void {
    const operands = of.map(get);
    if (operation === "log") set(into, logarithm(operands[0], spare));
    // Choosing between a value and zero takes one instruction in place of three.
    else if (operation === "choose" && of[3] === "0")
      set(into, [operands[0], operands[1], f64x2.ge, operands[2], v128.and]);
    else set(into, inLanes(operation, operands));
    const at = accessOf.get(into);
    if (at) code.push(local.get(FIRST_GROUP + at.group), get(into), v128.store(at.member * RUN_BYTES));
  }
  computations.forEach(compute);
  return code;
}

const add = (index: number, amount: Code): Code => [local.get(index), amount, i32.add, local.set(index)];

function bytesOf(stretch: Stretch, layout: Layout): Uint8Array<ArrayBuffer> {
  const { places } = layout;
  const start = places.map((place, group) =>
    add(FIRST_GROUP + group, [local.get(OFFSETS), i32.load(4 * group), local.get(BASE[place]), i32.add]),
  );
  const next = places.map((place, group) =>
    place === "frequency" ? [] : add(FIRST_GROUP + group, i32.const(PAIR_BYTES)),
  );
  const loop = doWhile([bodyOf(stretch, layout), next, add(LEFT, i32.const(-2))], local.get(LEFT));
  const locals: [number, number][] = [
    [1 + places.length, TYPE.i32],
    [LOGARITHM_VARIABLES + stretch.inputs.length + stretch.computations.length, TYPE.v128],
  ];
  return moduleOf(Array<number>(LEFT).fill(TYPE.i32), locals, [start, add(LEFT, i32.const(RUN)), loop, i32.const(0)]);
}

const modules = new WeakMap<Stretch, Map<string, WebAssembly.Module | undefined>>();

/** Like steps share one, as those of a source-pull's states do. Undefined if the engine refuses it. */
export function kernelOf(stretch: Stretch, layout: Layout): WebAssembly.Module | undefined {
  const known = modules.get(stretch) ?? new Map<string, WebAssembly.Module | undefined>();
  const key = JSON.stringify(layout);
  if (!known.has(key)) modules.set(stretch, known.set(key, compiled(bytesOf(stretch, layout))));
  return known.get(key);
}
