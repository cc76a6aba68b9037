// Which of a device's ports are its inputs, judged by where its gain is.
import { adjoint, differentialRow, type Matrix, magnitudeSquared, pick, range } from "@noisewave/rf";

/** Ports count from 0. */
export interface Assignment {
  input: number[];
  output: number[];
}

/** Every way to choose the inputs of two, three or four ports, with at most two a side. */
function assignmentsOf(count: number): Assignment[] {
  const ports = range(0, count);
  const singles = ports.map((port) => [port]);
  const pairs = ports.flatMap((first) => range(first + 1, count).map((second) => [first, second]));
  return [...singles, ...pairs]
    .map((input) => ({ input, output: ports.filter((port) => !input.includes(port)) }))
    .filter(({ output }) => output.length === 1 || output.length === 2);
}

/** The differential power gain, summed over the frequencies. */
export function gainOf(s: Matrix, { input, output }: Assignment): number {
  const gain = magnitudeSquared(differentialRow(adjoint(differentialRow(pick(s, output, input)))));
  return gain.reduce((sum, each) => sum + (each || 0), 0);
}

export function likeliestAssignment(s: Matrix): Assignment {
  return assignmentsOf(s.rows).reduce((best, other) => (gainOf(s, other) > gainOf(s, best) ? other : best));
}

/** The two sides as the user counts them, as in "1, 3". */
export function inUsersNumbers({ input, output }: Assignment, filePorts?: readonly number[]) {
  const listed = (ports: number[]) => ports.map((port) => filePorts?.[port] ?? port + 1).join(", ");
  const sides = { input: listed(input), output: listed(output) };
  return { ...sides, key: `\`ports: { input: [${sides.input}], output: [${sides.output}] }\`` };
}
