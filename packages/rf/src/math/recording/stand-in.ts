// In a recording, a block that varies with frequency has no numbers. What stands in for it only knows its formula.
import type { Definition, Formula, Outcome } from "../formula.js";
import type { Matrix } from "../matrix.js";
import type { Block, Operand } from "../operands.js";
import type { Value } from "./values.js";

export interface Recorder {
  /** What `fuse` would give, as stand-ins. */
  record(definition: Definition, operands: readonly Operand[]): Block[];
  /** Throws, and makes the recording void even if that is caught. */
  giveUp(reason: string): never;
}

export interface Meaning {
  recorder: Recorder;
  /** The numbers of an entry. */
  values: readonly Value[];
}

const meanings = new WeakMap<object, Meaning>();

/** It passes for a `Float64Array` of that length, and takes members as one does. Anything else ends the recording. */
export function standIn(length: number, meaning: Meaning): Float64Array {
  const isOfArray = (key: string | symbol) =>
    typeof key === "symbol" || key in Float64Array.prototype || !Number.isNaN(Number(key));
  const refuse = (key: string | symbol) =>
    meaning.recorder.giveUp(`[${String(key)}] of a block is used outside \`fuse\``);
  const block = new Proxy(Object.create(Float64Array.prototype) as Float64Array, {
    get: (members, key) => (key === "length" ? length : isOfArray(key) ? refuse(key) : Reflect.get(members, key)),
    set: (members, key, value) => (isOfArray(key) ? refuse(key) : Reflect.set(members, key, value)),
    has: (members, key) => (isOfArray(key) ? refuse(key) : Reflect.has(members, key)),
    ownKeys: () => refuse("the keys"),
  });
  meanings.set(block, meaning);
  return block;
}

export const blockOf = (operand: Exclude<Operand, number>): Block =>
  "perTrial" in operand ? operand.perTrial : "perFrequency" in operand ? operand.perFrequency : operand;

export const dataOf = (block: Block): Float64Array => (block instanceof Float64Array ? block : block.data);

export const meaningOf = (operand: Operand | undefined): Meaning | undefined =>
  typeof operand === "object" ? meanings.get(dataOf(blockOf(operand))) : undefined;

export const isStandIn = (operand: Operand | undefined): boolean => meaningOf(operand) !== undefined;

export const recorderOf = (operands: readonly Operand[]): Recorder | undefined =>
  meaningOf(operands.find(isStandIn))?.recorder;

/** The stand-in for one formula of operands among which there is a stand-in. */
export function recorded<Result extends Outcome>(
  definition: (...operands: Formula[]) => Result,
  ...operands: Operand[]
) {
  const [block] = (recorderOf(operands) as Recorder).record((...all) => [definition(...all)], operands);
  return block as Result extends Formula ? Matrix : Float64Array;
}
