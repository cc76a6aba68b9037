import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { expectClose } from "../random.support.js";
import {
  countDistinct,
  distanceFromCircle,
  fitEquations,
  fitNoise,
  noiseFactorAt,
  noiseParametersOf,
  solveEquations,
  UNPHYSICAL,
} from "./index.js";

const DEVICE = { fMin: 2.1, rn: 21, re: -0.37, im: -0.16 };

/** The textbook form, which the fit does not use. */
const factorOf = ({ fMin, rn, re, im }, [x, y], ohm = 100) =>
  fMin + ((4 * rn) / ohm) * (((x - re) ** 2 + (y - im) ** 2) / (((1 + re) ** 2 + im ** 2) * (1 - x * x - y * y)));

const ring = (count, size, turn = 0) =>
  Array.from({ length: count }, (_, k) => [Math.cos, Math.sin].map((f) => size * f(turn + (2 * Math.PI * k) / count)));
const FIFTEEN = [[0, 0], ...ring(4, 0.4, 0.3), ...ring(10, 0.8)];
const SEVEN = [[0, 0], ...ring(2, 0.4, 0.5), ...ring(4, 0.8, 0.1)];

function normals(seed) {
  let state = seed;
  const uniform = () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  return () => Math.sqrt(-2 * Math.log(uniform())) * Math.cos(2 * Math.PI * uniform());
}

/** `error(state, point)` multiplies a noise factor. */
function statesOf(gammas, { points = 1, device = DEVICE, stated = 0.003, error = (_i, _p) => 1 } = {}) {
  return gammas.map((gamma, i) => {
    const factor = Float64Array.from({ length: points }, (_, p) => factorOf(device, gamma) * error(i, p));
    const [gammaRe, gammaIm] = gamma.map((part) => new Float64Array(points).fill(part));
    return { gammaRe, gammaIm, factor, deviation: factor.map((value) => value * stated) };
  });
}

const leftOut = (fit, p = 0) => fit.used.flatMap((used, i) => (used[p] ? [] : [i]));
const between = (min, max) => fc.double({ min, max, noNaN: true });

describe("the fit", () => {
  test.each(["weighted", "lane"])("%s gives back any noise parameters", (fit) => {
    const device = fc.record({
      fMin: between(1.05, 8),
      rn: between(3, 200),
      re: between(-0.6, 0.6),
      im: between(-0.6, 0.6),
    });
    const holds = fc.property(device, fc.integer({ min: 4, max: 7 }), (device, count) => {
      const states = statesOf(SEVEN.slice(-count).with(0, [0, 0]), { device });
      const form = fitNoise(states, { fit });
      const got = noiseParametersOf(form, 100);
      expect(got.fMin[0]).toBeCloseTo(device.fMin, 7);
      expect(got.rnOhm[0]).toBeCloseTo(device.rn, 6);
      expect(got.gammaOptRe[0]).toBeCloseTo(device.re, 7);
      expect(got.gammaOptIm[0]).toBeCloseTo(device.im, 7);
      expect(noiseFactorAt(form, Float64Array.of(0.2), Float64Array.of(-0.5))[0]).toBeCloseTo(
        factorOf(device, [0.2, -0.5]),
        6,
      );
    });
    fc.assert(holds, { seed: 1, numRuns: 100 });
  });

  test("the tuned solver of the trials gives what QR gives", () => {
    const gammas = fc.array(fc.tuple(between(-0.65, 0.65), between(-0.65, 0.65)), { minLength: 4, maxLength: 20 });
    const holds = fc.property(gammas, fc.constantFrom("weighted", "lane"), (some, fit) => {
      fc.pre(distanceFromCircle(some) > 0.005);
      const states = statesOf(some, { error: (i) => 1 + 0.002 * Math.sin(5 * i) });
      const [plain, tuned] = [true, false].map((diagnose) => fitNoise(states, { fit, diagnose }));
      for (const part of ["own", "back", "re", "im"]) expect(tuned[part][0]).toBeCloseTo(plain[part][0], 7);
    });
    fc.assert(holds, { seed: 1, numRuns: 200 });
  });

  test("so it does for any count of unknowns, and passes over absent equations", () => {
    const sizes = fc.tuple(fc.constantFrom(1, 2, 5, 9), fc.integer({ min: 4, max: 30 }));
    const holds = fc.property(
      sizes,
      fc.infiniteStream(fc.noBias(fc.integer({ min: -1000, max: 1000 }))),
      ([unknowns, spare], numbers) => {
        const any = () => Float64Array.of(numbers.next().value / 1000);
        const equations = Array.from({ length: unknowns + spare }, (_, row) => ({
          coefficients: Array.from({ length: unknowns }, any),
          value: row === 0 ? Float64Array.of(Number.NaN) : any(),
          weight: any().map((x) => (row === 1 ? 0 : 2 + x)),
        }));
        const [plain, tuned] = [fitEquations, solveEquations].map((solve) => solve(equations));
        expectClose(
          [tuned.misfit, ...tuned.solution].map(([x]) => x),
          [plain.misfit, ...plain.solution].map(([x]) => x),
        );
      },
    );
    fc.assert(holds, { seed: 1, numRuns: 40 });
  });

  test("gives NumPy's least squares on Lane's own equation, and its condition number", () => {
    const states = statesOf(SEVEN, { error: (i) => 1 + 0.004 * Math.sin(5 * i) });
    const [lane, weighted] = ["lane", "weighted"].map((fit) => fitNoise(states, { fit }));
    expect(noiseParametersOf(lane, 100).fMin[0]).toBeCloseTo(2.09060368071, 9);
    expect(noiseParametersOf(weighted, 100).fMin[0]).toBeCloseTo(2.09452713855, 9);
    expect(lane.condition[0]).toBeCloseTo(2.63306061533, 9);
    expect(lane.leverage.reduce((sum, share) => sum + share[0], 0)).toBeCloseTo(4, 12);
  });

  test("passes over absent states, and is NaN with fewer than four", () => {
    const error = (i, p) => (i > 3 - p ? Number.NaN : 1);
    const fit = fitNoise(statesOf([[0, 0], ...ring(5, 0.5)], { points: 2, error }), { fit: "weighted" });
    expect([...noiseParametersOf(fit, 100).fMin]).toEqual([expect.closeTo(2.1, 9), Number.NaN]);
    expect(leftOut(fit)).toEqual([4, 5]);
  });

  test.each([
    [{ ...DEVICE, rn: -5 }, "Rn ≤ 0"],
    [{ ...DEVICE, fMin: 0.9 }, "Fmin < 1"],
    [{ ...DEVICE, rn: 5 }, "4·Rn·Gopt < Fmin − 1"],
    [{ ...DEVICE, rn: 200 }, undefined],
  ])("judges %o", (device, fault) => {
    const { faults, rnOhm } = noiseParametersOf(fitNoise(statesOf(SEVEN, { device }), { fit: "lane" }), 100);
    expect(UNPHYSICAL[faults[0] - 1]).toBe(fault);
    expect(rnOhm[0]).toBeCloseTo(device.rn, 6);
  });

  test("has no Fmin where Yopt is not real", () => {
    const [own, back, re, im] = [1, 0.2, 0.1, 1.5].map((value) => Float64Array.of(value));
    const { faults, fMin } = noiseParametersOf({ own, back, re, im }, 50);
    expect([UNPHYSICAL[faults[0] - 1], fMin[0]]).toEqual(["no real Yopt (4BC ≤ D²)", Number.NaN]);
  });
});

describe("bad states", () => {
  const noisy = (gammas, points, real, stated, bad = (_i, _p) => 1) => {
    const normal = normals(12345);
    const error = (i, p) => (1 + real * normal()) * bad(i, p);
    return fitNoise(statesOf(gammas, { points, stated, error }), { fit: "weighted" });
  };

  test.each([2, 0.5, 0.01, 1.12])("any one of fifteen or of seven is found when it reads %f times too much", (size) => {
    for (const gammas of [FIFTEEN, SEVEN]) {
      const fit = noisy(gammas, gammas.length, 0.002, 0.003, (i, p) => (i === p ? size : 1));
      expect(gammas.map((_, p) => leftOut(fit, p))).toEqual(gammas.map((_, p) => [p]));
    }
  });

  test("any two of fifteen are found", () => {
    const pairs = FIFTEEN.flatMap((_, i) => FIFTEEN.slice(i + 1).map((_, k) => [i, i + 1 + k]));
    const fit = noisy(FIFTEEN, pairs.length, 0.01, 0.01, (i, p) => (pairs[p].includes(i) ? 2 : 1));
    expect(pairs.map((_, p) => leftOut(fit, p))).toEqual(pairs);
  });

  test.each([
    [0.01, 0.01, 0.001],
    [0.01, 0.003, 0.015],
    [0.03, 0.01, 0.03],
  ])("a scatter of %f, stated as %f, costs under %f of the fits a good state", (real, stated, share) => {
    for (const gammas of [FIFTEEN, SEVEN]) {
      const fit = noisy(gammas, 2000, real, stated);
      expect([...fit.own].filter((_, p) => leftOut(fit, p).length > 0).length / 2000).toBeLessThan(share);
    }
  });

  test("every tenth of four hundred is found", () => {
    const many = [...ring(130, 0.3), ...ring(130, 0.55), ...ring(140, 0.8)];
    const fit = noisy(many, 1, 0.002, 0.003, (i) => (i % 10 === 0 ? 1.1 + i / 400 : 1));
    expect(leftOut(fit)).toEqual(Array.from({ length: 40 }, (_, k) => 10 * k));
  });

  test("precise data keep a state that is off by under 0.1 dB", () => {
    expect(leftOut(noisy(FIFTEEN, 1, 0, 1e-4, (i) => (i === 7 ? 1.015 : 1)))).toEqual([]);
  });

  test("no state is blamed where another would explain as much", () => {
    const twoInside = [[0, 0], [0.3, 0], ...ring(8, 0.8)];
    expect(leftOut(noisy(twoInside, 1, 0.002, 0.003, (i) => (i === 0 ? 2 : 1)))).toEqual([]);
    expect(leftOut(noisy(SEVEN.slice(0, 5), 1, 0.002, 0.003, (i) => (i === 3 ? 2 : 1)))).toEqual([]);
  });
});

describe("constellations", () => {
  test("any circle or line is at no distance", () => {
    const holds = fc.property(between(-0.4, 0.4), between(-0.4, 0.4), between(0.01, 0.5), (x, y, size) => {
      const arc = ring(20, size).slice(0, 7);
      expect(distanceFromCircle(arc.map(([re, im]) => [re + x, im + y]))).toBeLessThan(1e-6);
      expect(distanceFromCircle([-1, 0, 0.3, 1].map((t) => [x + size * t, y * t]))).toBeLessThan(1e-6);
    });
    fc.assert(holds, { seed: 1 });
  });

  test("two close rings are half their gap from the circle between them", () => {
    expect(distanceFromCircle([...ring(8, 0.59), ...ring(8, 0.61)])).toBeCloseTo(0.01, 5);
  });

  test("repeats count once", () => {
    expect(countDistinct([...ring(3, 0.5), ...ring(3, 0.501)], 0.005)).toBe(3);
  });
});
