// A played recording against the same function on numbers, one frequency at a time.
import fc from "fast-check";
import { afterEach, expect, test, vi } from "vitest";
import * as rf from "../../index.js";
import { SEEDED } from "../../random.support.js";
import { NotRecordable, Player, Recording } from "./index.js";

afterEach(() => vi.unstubAllGlobals());

const FREQUENCIES = 3;

const repeated = (entry, times) =>
  Float64Array.from({ length: times * entry.length }, (_, i) => entry[i % entry.length]);

/** `compute` gets the sweep's blocks, and gives real blocks with a number for each trial. The result is by output and frequency. */
function played(compute, sweep, trials) {
  const recording = new Recording(trials, FREQUENCIES);
  const standFor = (block) =>
    block.data ? { ...block, points: trials, data: recording.standFor(block.data) } : recording.standFor(block);
  const planning = recording.tape(compute(...sweep.map(standFor)));
  let tape = null;
  while (!tape) tape = planning.next().value;
  const player = new Player(structuredClone(tape), 2);
  const [last, first] = [[2], [0, 1]].map((indices) => {
    expect([...player.sample(indices)].reduce((sum, count) => sum + count)).toBe(trials);
    return player.samples.map((each) => each.slice(0, indices.length).map((block) => block.slice()));
  });
  return first.map((each, output) => [...each, ...last[output]]);
}

function computed(compute, sweep, trials) {
  const entryAt = (data, f) =>
    repeated(data.subarray((f * data.length) / FREQUENCIES, ((f + 1) * data.length) / FREQUENCIES), trials);
  const at = (f) =>
    compute(
      ...sweep.map((block) =>
        block.data ? { ...block, points: trials, data: entryAt(block.data, f) } : entryAt(block, f),
      ),
    );
  const byFrequency = rf.range(0, FREQUENCIES).map(at);
  return byFrequency[0].map((_, output) => byFrequency.map((outputs) => outputs[output]));
}

function expectTwins(compute, sweep, trials, tolerance) {
  const [got, wanted] = [played, computed].map((way) =>
    way(compute, sweep, trials)
      .flat()
      .flatMap((each) => [...each]),
  );
  const differs = (x, i) => !Object.is(x, got[i]) && !(Math.abs(x - got[i]) <= tolerance * (1 + Math.abs(x)));
  expect([got.length, wanted.filter(differs)]).toEqual([wanted.length, []]);
}

/** Evenly spread from −1 to 1. */
function numbersFrom(seed) {
  let state = seed;
  return () => {
    state = (state * 48_271) % 2_147_483_647;
    return state / 2 ** 30 - 1;
  };
}
const anySeed = fc.integer({ min: 1000, max: 2 ** 30 });

const functions = rf.fuse((m) => [m.exp().scaled(m.squared().plus(1).log()).scaled(m.element(0, 1).angle())]);
const choice = rf.fuse((a, b) => [a.element(0, 0).ifAtLeast(b.element(1, 1), a, b.scaled(a.squared().root()))]);
const wide = (a, b) =>
  rf.assemble([
    [a, b],
    [rf.identity(a.points, 2), a],
  ]);

/** Each makes a 2×2 matrix of two. */
const OPERATIONS = [
  rf.add,
  rf.subtract,
  (a, b) => rf.multiplyAdjoint(a, rf.diagonalOf(b)),
  (a, b) => rf.inverse(rf.identityMinus(rf.scale(rf.multiply(a, b), 0.01))),
  (a, b) => rf.scale(rf.adjoint(a), rf.quotientOf(rf.magnitudeSquared(b, 1, 0), rf.sumOf(rf.normSquared(b), 1))),
  (a, b) => rf.blockDiagonal([rf.complex(rf.imaginary(a, 0, 1), rf.real(b, 1, 0)), rf.pick(b, [0], [1])]),
  (a, b) => rf.pick(rf.blockDiagonal([a, rf.complex(rf.real(a)), b]), [4, 1], [3, 0]),
  (a, b) =>
    rf.pick(rf.scale(rf.propagate(rf.toMixedMode(wide(a, b)), rf.add(wide(b, a), wide(a, a))), 0.01), [3, 0], [1, 2]),
  (a) => rf.fromMixedMode(a),
  (a) => functions(rf.scale(a, rf.quotientOf(1, rf.sumOf(rf.normSquared(a), 1))))[0],
  (a, b) => choice(a, b)[0],
];

test("any chain of operations plays as it computes, for blocks that vary by trial, by frequency, by both or not at all", () => {
  const anyChain = fc.array(fc.tuple(fc.constantFrom(...OPERATIONS), fc.nat(), fc.nat()), { maxLength: 7 });
  fc.assert(
    fc.property(anyChain, anySeed, fc.constantFrom(1, 5, 64, 67), (chain, seed, trials) => {
      const next = numbersFrom(seed);
      const matrix = (points) => rf.matrixOf(points, 2, 2, () => [next(), next()]);
      const partlyFlat = rf.matrixOf(FREQUENCIES, 2, 2, (_, r, c) => (r === c ? [next(), -1] : [0.5, 1]));
      const sweep = [
        matrix(FREQUENCIES),
        partlyFlat,
        rf.fixed(FREQUENCIES, [
          [1, 0.25],
          [-0.5, 2],
        ]),
      ];
      const ofTrial = matrix(trials);
      function compute(...blocks) {
        const known = [...blocks, ofTrial, rf.multiply(blocks[0], ofTrial)];
        for (const [operation, i, j] of chain) known.push(operation(known.at(-1 - (i % 2)), known[j % known.length]));
        return known.flatMap((m) => [rf.real(m, 0, 1), rf.imaginary(m, 1, 1), rf.normSquared(m)]);
      }
      expectTwins(compute, sweep, trials, 1e-11);
    }),
    { ...SEEDED, numRuns: 100 },
  );
});

test("recorded least squares of least norm is the iterative one, with hidden, equal and missing directions too", () => {
  const spoilers = fc.constantFrom(
    (row) => row,
    (row) => row.with(0, row.at(-2) + row[0] * 1e-3),
    (row) => row.with(0, row.at(-2) + row[0] * 0.05),
    (row) => row.with(0, 0),
    (row, r) => row.map((x, c) => (c === row.length - 1 ? x : Number(r === c) + 1e-9 * x)),
    (row) => row.map((x, c) => x * 3 ** -c),
    (row, r) => (r === 0 ? row.with(0, Number.NaN) : row),
  );
  fc.assert(
    fc.property(
      fc.integer({ min: 1, max: 4 }),
      fc.integer({ min: 2, max: 6 }),
      spoilers,
      anySeed,
      (unknowns, rows, spoil, seed) => {
        const next = numbersFrom(seed);
        const byFrequency = rf
          .range(0, FREQUENCIES)
          .map(() => rf.range(0, rows).flatMap((r) => spoil(rf.range(0, unknowns + 1).map(next), r)));
        const sweep = byFrequency[0].map((_, n) => Float64Array.from(byFrequency, (all) => all[n]));
        const scale = Float64Array.of(1, 300);
        function compute(...blocks) {
          const equations = rf
            .range(0, rows)
            .map(() => blocks.splice(0, unknowns + 1).map((block) => rf.productOf(block, scale)));
          const { solution, resolution } = rf.solveMinimumNorm(
            equations.map((row) => ({ value: row.pop(), coefficients: row })),
            0.01,
          );
          // The resolution beside a NaN is of no use, and only one of them finds it.
          return [...solution, ...resolution.map((seen, k) => rf.sumOf(seen, solution[k]))];
        }
        if (unknowns > 1 || sweep[0].some((x) => x !== 0)) expectTwins(compute, sweep, 2, 1e-9);
      },
    ),
    SEEDED,
  );
});

test("a kernel's logarithm is that of Math to the last few digits, for any size and sign", () => {
  const logarithm = rf.fuseReal((x, factor) => x.times(factor).log());
  const edges = [0, -1, 1, Number.NaN, Number.POSITIVE_INFINITY, Math.SQRT2, Math.SQRT1_2, 1 + 1e-12, 1 - 1e-12, 8e307];
  const any = fc.oneof(fc.double({ min: 1e-300, max: 1e300 }), fc.double({ min: 0.5, max: 2 }));
  fc.assert(
    fc.property(fc.array(any, { minLength: 100, maxLength: 100 }), (some) => {
      const all = Float64Array.of(...edges, ...some);
      const [[, got]] = played((factor) => [logarithm(all, factor)], [Float64Array.of(2, 1, 3)], all.length);
      const differs = (x, t) => !Object.is(Math.log(x), got[t]) && !(Math.abs(got[t] / Math.log(x) - 1) < 1e-15);
      expect([...all].filter(differs)).toEqual([]);
    }),
    { ...SEEDED, numRuns: 30 },
  );
});

const SWEEP = [Float64Array.of(1, 2, 3)];

test("numbers that change after a formula has taken them count as they were", () => {
  function compute(block) {
    const draws = Float64Array.of(10, 20);
    const before = rf.productOf(block, draws);
    draws[1] = 30;
    return [before, rf.productOf(block, draws)];
  }
  expect(played(compute, SWEEP, 2).map((each) => [...each[2]])).toEqual([
    [30, 60],
    [30, 90],
  ]);
});

test.each([
  ["reads an element", (block) => rf.pointwise(2, (p) => block[p])],
  ["writes an element", (block) => Object.assign(block, { 0: 1 })],
  ["maps it", (block) => block.map(Math.sqrt)],
  ["spreads it", (block) => Float64Array.of(...block)],
  ["copies it", (block) => new Float64Array(2).set(block)],
  ["gives it a block of another length", (block) => rf.sumOf(block, Float64Array.of(1, 2, 3))],
])("a function that %s is not recordable, even if it catches that", (_, misuse) => {
  function compute(block) {
    expect(() => misuse(block)).toThrow(NotRecordable);
    return [block];
  }
  expect(() => played(compute, SWEEP, 2)).toThrow(NotRecordable);
});

test("nor is any without WebAssembly", () => {
  vi.stubGlobal("WebAssembly", undefined);
  const unlikeAnyOther = rf.fuseReal((x, y) => x.times(y).root().root().root().root());
  expect(() => played((block) => [unlikeAnyOther(block, Float64Array.of(1, 2))], SWEEP, 2)).toThrow(/no WebAssembly/);
});
