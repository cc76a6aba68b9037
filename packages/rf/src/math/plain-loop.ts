import { Interpreter } from "./interpreter.js";
import type { Loop, Program, Slot } from "./listing.js";

/** Points at a time, so that a long sweep does not keep every variable for every point. */
const CHUNK = 256;

/** Carries out the program one instruction at a time. It is slow, needs no code generation, and is the others' measure. */
export const plainLoop =
  ({ blocks: layouts, eachTrial, eachPoint }: Program): Loop =>
  (trials, width, blocks) => {
    function placeOf({ block, index }: Slot, point: number): number {
      const { extent, stride } = layouts[block];
      const entry = extent === "trial" ? Math.floor(point / width) : extent === "frequency" ? point % width : point;
      return entry * stride + index;
    }

    function runChunk(first: number, count: number): boolean {
      function load(slot: Slot, into: Float64Array = new Float64Array(count)): Float64Array {
        const block = blocks[slot.block];
        for (let p = 0; p < count; p++) into[p] = typeof block === "number" ? block : block[placeOf(slot, first + p)];
        return into;
      }
      const computed = new Interpreter([...eachTrial, ...eachPoint], count).run(load);
      for (const each of eachPoint) {
        if (each.operation === "store") {
          const block = blocks[each.at.block] as Float64Array;
          for (const [p, value] of computed.valuesOf(each.of[0]).entries()) block[placeOf(each.at, first + p)] = value;
        } else if (each.operation === "expect zero") {
          const parts = [load(each.at), load({ ...each.at, index: each.at.index + 1 })];
          if (parts.some((part) => part.some((x) => x !== 0))) return false;
        }
      }
      return true;
    }

    const points = trials * width;
    for (let first = 0; first < points; first += CHUNK)
      if (!runChunk(first, Math.min(CHUNK, points - first))) return false;
    return true;
  };
