import type { Instruction, Loop, Real } from "./listing.js";

/** Points at a time, so that a long sweep does not keep every variable for every point. */
const CHUNK = 256;

const ARITHMETIC = {
  "+": (a: Float64Array, b: Float64Array) => a.map((x, p) => x + b[p]),
  "-": (a: Float64Array, b: Float64Array) => a.map((x, p) => x - b[p]),
  "*": (a: Float64Array, b: Float64Array) => a.map((x, p) => x * b[p]),
  "/": (a: Float64Array, b: Float64Array) => a.map((x, p) => x / b[p]),
};

function runChunk(instructions: readonly Instruction[], blocks: Float64Array[], first: number, count: number): void {
  const variables = new Map<Real, Float64Array>();
  const read = (name: Real) => variables.get(name) ?? new Float64Array(count).fill(Number(name));
  for (const instruction of instructions) {
    if (instruction.operation === "load") {
      const { block, stride, index } = instruction.from;
      variables.set(
        instruction.into,
        new Float64Array(count).map((_, p) => blocks[block][(first + p) * stride + index]),
      );
    } else if (instruction.operation === "store") {
      const { block, stride, index } = instruction.into;
      for (const [p, value] of read(instruction.from).entries()) blocks[block][(first + p) * stride + index] = value;
    } else {
      variables.set(
        instruction.into,
        ARITHMETIC[instruction.operation](read(instruction.left), read(instruction.right)),
      );
    }
  }
}

/** Carries out the listing one instruction at a time. It is slow, and needs no code generation. */
export const plainLoop =
  (instructions: readonly Instruction[]): Loop =>
  (points, ...blocks) => {
    for (let first = 0; first < points; first += CHUNK)
      runChunk(instructions, blocks, first, Math.min(CHUNK, points - first));
  };
