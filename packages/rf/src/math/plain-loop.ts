import type { Instruction, Loop, Program, Real, Slot } from "./listing.js";

/** Points at a time, so that a long sweep does not keep every variable for every point. */
const CHUNK = 256;

const OPERATIONS: Record<string, (...of: Float64Array[]) => Float64Array> = {
  "+": (a, b) => a.map((x, p) => x + b[p]),
  "-": (a, b) => a.map((x, p) => x - b[p]),
  "*": (a, b) => a.map((x, p) => x * b[p]),
  "/": (a, b) => a.map((x, p) => x / b[p]),
  root: (a) => a.map(Math.sqrt),
  choose: (a, least, then, otherwise) => a.map((x, p) => (x >= least[p] ? then[p] : otherwise[p])),
};

/** Carries out the program one instruction at a time. It is slow, needs no code generation, and is the others' measure. */
export const plainLoop =
  ({ blocks: layouts, eachTrial, eachPoint }: Program): Loop =>
  (trials, width, blocks) => {
    function placeOf({ block, index }: Slot, point: number): number {
      const { extent, stride } = layouts[block];
      const entry = extent === "trial" ? Math.floor(point / width) : extent === "frequency" ? point % width : point;
      return entry * stride + index;
    }

    function runChunk(instructions: readonly Instruction[], first: number, count: number): boolean {
      const variables = new Map<Real, Float64Array>();
      const read = (name: Real) => variables.get(name) ?? new Float64Array(count).fill(Number(name));
      function load(slot: Slot): Float64Array {
        const block = blocks[slot.block];
        return new Float64Array(count).map((_, p) =>
          typeof block === "number" ? block : block[placeOf(slot, first + p)],
        );
      }
      for (const each of instructions) {
        if (each.operation === "load") variables.set(each.into, load(each.from));
        else if (each.operation === "store") {
          const block = blocks[each.at.block] as Float64Array;
          for (const [p, value] of read(each.of[0]).entries()) block[placeOf(each.at, first + p)] = value;
        } else if (each.operation === "expect zero") {
          const parts = [load(each.at), load({ ...each.at, index: each.at.index + 1 })];
          if (parts.some((part) => part.some((x) => x !== 0))) return false;
        } else variables.set(each.into, OPERATIONS[each.operation](...each.of.map(read)));
      }
      return true;
    }

    const points = trials * width;
    for (let first = 0; first < points; first += CHUNK)
      if (!runChunk([...eachTrial, ...eachPoint], first, Math.min(CHUNK, points - first))) return false;
    return true;
  };
