import fc from "fast-check";
import { expect, test, vi } from "vitest";
import {
  add,
  adjoint,
  blockDiagonal,
  diagonalOf,
  fixed,
  identity,
  identityMinus,
  inverse,
  matrixOf,
  multiply,
  multiplyAdjoint,
  offset,
  real,
  scale,
  subtract,
} from "../index.js";
import { anyMatrix, expectClose, SEEDED } from "../random.support.js";
import { fuse } from "./fuse.js";

const formula = fuse((a, b, c, factor) => [
  a.fromIdentity().inverse().times(b).minus(b).scaled(factor),
  b.adjoint().propagating(c).plus(b.adjoint().times(b)),
]);

// From three rows on, the block operations are plain loops and an elimination, which share nothing with a fused formula.
test.each([3, 4])("a fused formula of %i rows gives what the block operations give", (n) => {
  fc.assert(
    fc.property(anyMatrix(n, n, 0.15), anyMatrix(n, 2), anyMatrix(n), (a, b, root) => {
      const [c, factor] = [multiplyAdjoint(root, root), Float64Array.of(2, -3)];
      const [first, second] = formula(a, b, c, factor);
      expectClose(first, scale(subtract(multiply(inverse(identityMinus(a)), b), b), factor));
      expectClose(second, multiply(adjoint(b), add(c, identity(2, n)), b));
    }),
    SEEDED,
  );
});

test("a diagonal operand gives what the same numbers give in a full matrix", () => {
  fc.assert(
    fc.property(anyMatrix(2, 2, 0.3), anyMatrix(2), (a, b) => {
      const [diagonal, factor] = [diagonalOf(a), Float64Array.of(2, -3)];
      const [sparse, full] = [diagonal, structuredClone(diagonal)].map((m) => formula(m, b, identity(2, 2), factor)[0]);
      expectClose(sparse, full);
    }),
    SEEDED,
  );
});

test("the logarithm, the exponential and the angle are those of Math, on the axes too", () => {
  const functions = fuse((z) => [z.log().real(), z.exp().real(), z.exp().imaginary(), z.angle().real()]);
  const part = fc.oneof(
    fc.integer({ min: -3000, max: 3000 }).map((n) => n / 1000),
    fc.constantFrom(0, 1e-12, -1e-12),
  );
  fc.assert(
    fc.property(part, part, (x, y) => {
      const [log, ...others] = functions(matrixOf(1, 1, 1, () => [x, y])).map((block) => block[0]);
      expect(log).toBe(Math.log(x));
      expectClose(others, [Math.exp(x) * Math.cos(y), Math.exp(x) * Math.sin(y), Math.atan2(y, x)], 1e-14);
    }),
    SEEDED,
  );
});

test("operands that do not fit are refused", () => {
  const factor = new Float64Array(2);
  expect(() => formula(identity(2, 2), identity(2, 3), identity(2, 2), factor)).toThrow(/2×2 and 3×3 do not fit/);
  expect(() => formula(identity(2, 2), identity(5, 2), identity(2, 2), factor)).toThrow(/2 and 5 points/);
});

test("without code generation, a fused formula gives the same bits", () => {
  const definition = (a, b) => [a.fromIdentity().inverse().times(b), b.adjoint().times(b).real()];
  const long = (m) => matrixOf(300, m.rows, m.cols, (p, r, c) => [m.data[2 * (r * m.cols + c)], Math.sin(p + r - c)]);
  fc.assert(
    fc.property(anyMatrix(2, 2, 0.15), anyMatrix(2, 2), (a, b) => {
      const generated = fuse(definition)(long(a), long(b));
      const refusing = vi.fn(function refuse() {
        throw new EvalError("Code generation from strings disallowed for this context");
      });
      vi.stubGlobal("Function", refusing);
      vi.stubGlobal("WebAssembly", { Memory: WebAssembly.Memory });
      const plain = fuse(definition)(long(a), long(b));
      vi.unstubAllGlobals();
      expect(refusing).toHaveBeenCalled();
      expect(plain).toEqual(generated);
    }),
    { ...SEEDED, numRuns: 5 },
  );
});

test("an element that is written into a diagonal matrix counts", () => {
  const m = blockDiagonal([fixed(2, [[2]]), fixed(2, [[3]])]);
  expect(multiply(m, m)).toEqual(
    fixed(2, [
      [4, 0],
      [0, 9],
    ]),
  );
  m.data[offset(m, 1, 0, 1)] = 5;
  expect([...real(multiply(m, m), 0, 1)]).toEqual([0, 2 * 5 + 5 * 3]);
});
