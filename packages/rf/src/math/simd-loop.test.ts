import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import { blockDiagonal, borrow, fixed, matrixOf, multiply, offset, real, Scratch } from "../index.js";
import { SEEDED } from "../random.support.js";
import { fuse } from "./fuse.js";

afterEach(() => vi.unstubAllGlobals());

/** Every instruction, and every kind of operand. */
const definition = (a, diagonal, x, ofTrial, realOfTrial, ofFrequency, realOfFrequency, number) => [
  a
    .times(diagonal)
    .fromIdentity()
    .inverse()
    .times(ofTrial.scaled(realOfTrial.plus(number)))
    .minus(ofFrequency),
  x.ifAtLeast(realOfFrequency, x.root(), a.element(0, 1).imaginaryPart().over(number)).real(),
  realOfTrial.scaled(-2.5).real(),
];

function refuse() {
  throw new EvalError("Code generation from strings disallowed for this context");
}

const anyNumber = fc.oneof(
  { arbitrary: fc.double({ min: -2, max: 2, noNaN: true }), weight: 40 },
  fc.constantFrom(Number.NaN, Number.POSITIVE_INFINITY, -0),
);

function operandsOf(trials, width, numbers) {
  let next = 0;
  const take = () => numbers[next++ % numbers.length];
  const matrix = (points, rows, cols) => matrixOf(points, rows, cols, () => [take(), take()]);
  const reals = (points) => borrow(points).map(take);
  const points = trials * width;
  return [
    matrix(points, 2, 2),
    blockDiagonal([matrix(points, 1, 1), matrix(points, 1, 1)]),
    reals(points),
    { perTrial: matrix(trials, 2, 3) },
    { perTrial: reals(trials) },
    { perFrequency: matrix(width, 2, 3) },
    { perFrequency: reals(width) },
    take(),
  ];
}

const numbersOf = (results) => results.map((result) => [...(result.data ?? result)]);

/** The formula, with its loop for wide blocks made while these globals refuse. A SIMD loop leaves `Function` unasked. */
function madeWithout(globals) {
  const formula = fuse(definition);
  const refusing = vi.fn(refuse);
  for (const name of globals) vi.stubGlobal(name, name === "Function" ? refusing : { Memory: WebAssembly.Memory });
  formula(...operandsOf(1, 2, [1]));
  if (globals.length === 2) formula(...operandsOf(1, 1, [1]));
  vi.unstubAllGlobals();
  expect(refusing.mock.calls.length > 0).toBe(globals.length === 2);
  return formula;
}

test("the SIMD loop and the generated one give the plain loop's bits, at any width and wherever the operands lie", () => {
  const scratch = new Scratch();
  const simd = madeWithout(["Function"]);
  const generated = madeWithout(["WebAssembly"]);
  const plain = madeWithout(["Function", "WebAssembly"]);
  const sizes = fc.integer({ min: 1, max: 7 });
  fc.assert(
    fc.property(sizes, sizes, fc.array(anyNumber, { minLength: 37, maxLength: 61 }), (trials, width, numbers) => {
      const outside = operandsOf(trials, width, numbers);
      const expected = numbersOf(plain(...outside));
      expect(numbersOf(generated(...outside))).toEqual(expected);
      expect(numbersOf(simd(...outside))).toEqual(expected);
      expect(numbersOf(scratch.use(() => simd(...outside)))).toEqual(expected);
      expect(numbersOf(scratch.use(() => simd(...operandsOf(trials, width, numbers))))).toEqual(expected);
    }),
    SEEDED,
  );
});

const weighted = fuse((x, ofTrial, ofFrequency) => [x.times(ofTrial).plus(ofFrequency).real()]);
const example = () =>
  weighted(
    Float64Array.of(1, 2, 3, 4, 5, 6),
    { perTrial: Float64Array.of(10, 100) },
    { perFrequency: Float64Array.of(7, 8, 9) },
  );

test.each([
  ["with WebAssembly", WebAssembly],
  ["without it", undefined],
])("%s, a trial's entry stands at all its frequencies, and a frequency's in all trials", (_, engine) => {
  vi.stubGlobal("WebAssembly", engine);
  expect([...new Scratch().use(example)[0]]).toEqual([17, 28, 39, 407, 508, 609]);
});

test("trials that do not divide the points are refused", () => {
  expect(() => weighted(new Float64Array(7), { perTrial: new Float64Array(2) }, 0)).toThrow(/7 and 6 points/);
});

test("blocks outlast a scratch's first memory", () => {
  const [before, after] = new Scratch().use(() => [example()[0], borrow(9e6) && example()[0]]);
  expect([after.buffer === before.buffer, [...after]]).toEqual([false, [...before]]);
});

test("in a scratch too, an element that is written into a diagonal matrix counts", () => {
  const square = new Scratch().use(() => {
    const m = blockDiagonal([fixed(3, [[2]]), fixed(3, [[3]])]);
    m.data[offset(m, 2, 0, 1)] = 5;
    return real(multiply(m, m), 0, 1);
  });
  expect([...square]).toEqual([0, 0, 2 * 5 + 5 * 3]);
});

test("of a block that repeats from trial to trial, only the first trial is read", () => {
  const spoilt = Float64Array.of(1, 2, 3, 0, 0, 0);
  const repeating = { width: 3, blocks: new WeakSet([spoilt]) };
  const scaled = (perTrial) => [...new Scratch().use(() => weighted(spoilt, { perTrial }, 0), repeating)[0]];
  expect(scaled(Float64Array.of(10, 100))).toEqual([10, 20, 30, 100, 200, 300]);
  // These trials are of another width, so it is a block like any other.
  expect(scaled(Float64Array.of(10, 100, 1000))).toEqual([10, 20, 300, 0, 0, 0]);
});
