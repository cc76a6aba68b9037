// One step of a tape as WebAssembly: a loop over a run of trials, two at a time.
import type { Operation } from "../operations.js";
import { type Code, compiled, doWhile, i32, inLanes, local, moduleOf, TYPE, v128 } from "../wasm-binary.js";

/** The trials that go through all the steps together. What one step leaves for another then stays in the processor's cache. */
export const RUN = 64;
export const RUN_BYTES = RUN * Float64Array.BYTES_PER_ELEMENT;

/**
 * Where a number is kept: in a run that steps pass on, in a run that is the same at all frequencies, as one number for
 * all the trials of a frequency, or in a run of the outputs.
 */
export type Place = "work" | "trial" | "frequency" | "output";

/** Operands are the numbers of earlier lines. Each load and store takes the next of the step's offsets. */
export type Line =
  | { operation: "load"; place: Place; of: readonly [] }
  | { operation: "store"; place: Place; of: readonly [number] }
  | { operation: Operation; of: readonly number[] };

/** The address of the step's offsets, and the addresses from which those in each place count. */
export type Kernel = (offsets: number, work: number, trial: number, frequency: number, output: number) => void;

const OFFSETS = 0;
const BASE: Record<Place, number> = { work: 1, trial: 2, frequency: 3, output: 4 };
const LEFT = 5;
const FIRST_LINE = 6;
const PAIR_BYTES = 16;

const add = (index: number, amount: number): Code => [local.get(index), i32.const(amount), i32.add, local.set(index)];

function bytesOf(lines: readonly Line[]): Uint8Array<ArrayBuffer> {
  let accesses = 0;
  const address = (place: Place): Code => [
    local.get(OFFSETS),
    i32.load(4 * accesses++),
    local.get(BASE[place]),
    i32.add,
  ];
  const pair = lines.map((line, n): Code => {
    const operands = line.of.map((earlier) => local.get(FIRST_LINE + earlier));
    if (line.operation === "store") return [address(line.place), operands, v128.store(0)];
    const value =
      line.operation === "load"
        ? [address(line.place), line.place === "frequency" ? v128.load64Splat(0) : v128.load(0)]
        : inLanes(line.operation, operands);
    return [value, local.set(FIRST_LINE + n)];
  });
  const next = [[BASE.work, BASE.trial, BASE.output].map((base) => add(base, PAIR_BYTES)), add(LEFT, -2)];
  const body = [add(LEFT, RUN), doWhile([pair, next], local.get(LEFT)), i32.const(0)];
  const parameters = Array<number>(LEFT).fill(TYPE.i32);
  return moduleOf(
    parameters,
    [
      [1, TYPE.i32],
      [lines.length, TYPE.v128],
    ],
    body,
  );
}

const modules = new Map<string, WebAssembly.Module | undefined>();

/** Steps with the same lines share one, as the states of a source-pull do. Undefined if the engine refuses it. */
export function kernelOf(lines: readonly Line[]): WebAssembly.Module | undefined {
  const text = lines.map((line) => `${line.operation}${"place" in line ? line.place : ""}${line.of}`).join(" ");
  if (!modules.has(text)) modules.set(text, compiled(bytesOf(lines)));
  return modules.get(text);
}
