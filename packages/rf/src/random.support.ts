import fc from "fast-check";
import { expect } from "vitest";
import { largestPowerGain, matrixOf, scale } from "./index.js";

export const SEEDED = { seed: 20_150_101, numRuns: 200 };

const part = fc.integer({ min: -1000, max: 1000 }).map((n) => n / 1000);

/** Any complex matrix on two points, with elements up to `size`. */
export const anyMatrix = (rows, cols = rows, size = 1) =>
  fc.array(part, { minLength: 4 * rows * cols, maxLength: 4 * rows * cols }).map((parts) => {
    const m = matrixOf(2, rows, cols, () => [0, 0]);
    m.data.set(parts.map((x) => x * size));
    return m;
  });

/** A lossy network that transmits well from the first half of its ports to the second, and back. */
export const anyPassive = (ports) =>
  anyMatrix(ports, ports, 0.4 / ports).map((m) => {
    const s = matrixOf(2, ports, ports, (p, r, c) => {
      const at = ((p * ports + r) * ports + c) * 2;
      return [m.data[at] + (Math.abs(r - c) === ports / 2 ? 1 : 0), m.data[at + 1]];
    });
    return scale(
      s,
      largestPowerGain(s).map((gain) => 0.95 / Math.sqrt(gain)),
    );
  });

export function expectClose(got, wanted, tolerance = 1e-9) {
  const [a, b] = [got.data ?? got, wanted.data ?? wanted];
  expect(a.length).toBe(b.length);
  expect(Math.max(...Array.from(a, (x, i) => Math.abs(x - b[i])))).toBeLessThan(tolerance);
}
