import type { Repeating } from "@noisewave/rf";

/** Deep enough for a list of readings, each with paths of parts that hold matrices. */
const MOST_DEPTH = 10;

function repeats(block: Float64Array, trials: number): boolean {
  const bytes = Buffer.from(block.buffer, block.byteOffset, block.byteLength);
  const period = bytes.length / trials;
  return bytes.subarray(period).equals(bytes.subarray(0, -period));
}

/** The arrays within `value` that are the same in each of its trials, so that only one trial of them need be read. */
export function repeatingIn(value: unknown, trials: number, width: number): Repeating {
  const blocks = new WeakSet<Float64Array>();
  const seen = new Set<unknown>();
  function search(part: unknown, depth: number): void {
    if (typeof part !== "object" || part === null || depth > MOST_DEPTH || seen.has(part)) return;
    seen.add(part);
    if (part instanceof Float64Array && part.length % (trials * width) === 0 && repeats(part, trials)) blocks.add(part);
    if (ArrayBuffer.isView(part)) return;
    // By their descriptors, since a getter may be there to put work off.
    for (const member of Object.values(Object.getOwnPropertyDescriptors(part))) search(member.value, depth + 1);
  }
  search(value, 0);
  return { width, blocks };
}
