import fc from "fast-check";
import { expect, test } from "vitest";
import {
  add,
  adjoint,
  allocate,
  fixed,
  identity,
  inverse,
  matrixOf,
  multiply,
  multiplyAdjoint,
  Scratch,
  scale,
  solveMinimumNorm,
} from "../index.js";
import { anyMatrix, expectClose, SEEDED } from "../random.support.js";

test("multiplies complex matrices", () => {
  const pauliY = matrixOf(1, 2, 2, (_, r, c) => [0, r - c]);
  expectClose(
    multiply(
      fixed(1, [
        [0, 1],
        [1, 0],
      ]),
      pauliY,
    ),
    [0, 1, 0, 0, 0, 0, 0, -1],
  );
  expectClose(multiply(fixed(1, [[1, 2]]), pauliY), [0, 2, 0, -1]);
  expect(() => multiply(pauliY, fixed(1, [[1, 2]]))).toThrow(/do not fit/);
});

test.each([1, 2, 3, 5])("a %i×%i inverse undoes its matrix, and a·bᴴ agrees with the adjoint", (n) => {
  fc.assert(
    fc.property(anyMatrix(n), anyMatrix(n), (m, other) => {
      const regular = add(m, scale(identity(2, n), 2 * n));
      expectClose(multiply(regular, inverse(regular)), identity(2, n));
      expectClose(multiplyAdjoint(m, other), multiply(m, adjoint(other)));
    }),
    SEEDED,
  );
});

test("inverts a matrix that needs pivoting", () => {
  const cycle = fixed(1, [
    [0, 2, 0],
    [0, 0, 4],
    [5, 0, 0],
  ]);
  expectClose(
    inverse(cycle),
    fixed(1, [
      [0, 0, 0.2],
      [0.5, 0, 0],
      [0, 0.25, 0],
    ]),
  );
});

test("least squares fits a line, and gives the least norm where an unknown is hidden", () => {
  const equation = (value, ...row) => ({
    coefficients: row.map((x) => Float64Array.of(x)),
    value: Float64Array.of(value),
  });
  const line = solveMinimumNorm([equation(0, 1, 0), equation(2, 1, 1), equation(1, 1, 2)], 1e-6);
  expectClose(
    line.solution.map(([x]) => x),
    [0.5, 0.5],
  );
  const hidden = solveMinimumNorm([equation(2, 1, 1, 0), equation(4, 2, 2, 0), equation(1, 0, 0, 1e-4)], 1e-2);
  expectClose(
    hidden.solution.map(([x]) => x),
    [1, 1, 0],
  );
  expectClose(
    hidden.resolution.map(([x]) => x),
    [0.5, 0.5, 0],
  );
});

test("scratch memory is reused, and comes back zeroed", () => {
  const scratch = new Scratch();
  const dirty = () => scratch.use(() => allocate(4).fill(7));
  dirty();
  const [first, second] = [dirty(), scratch.use(() => allocate(4))];
  expect(second.buffer).toBe(first.buffer);
  expect([...second]).toEqual([0, 0, 0, 0]);
  expect(allocate(4).buffer).not.toBe(first.buffer);
});
