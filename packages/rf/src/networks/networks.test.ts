import fc from "fast-check";
import { expect, test } from "vitest";
import {
  cascade,
  fixed,
  fromMixedMode,
  interpolateMatrix,
  joinSides,
  locate,
  matrixOf,
  removeAfter,
  removeBefore,
  renormalise,
  renormaliseNoise,
  sidesOf,
  sweep,
  toMixedMode,
} from "../index.js";
import { anyMatrix, anyPassive, expectClose, SEEDED } from "../random.support.js";

test("mixed mode follows the textbook sums", () => {
  const [s31, s32, s41, s42] = [2.6, -1.5, -1.9, 2.9];
  const wanted = [
    [s31 - s32 - s41 + s42, s31 + s32 - s41 - s42],
    [s31 - s32 + s41 - s42, s31 + s32 + s41 + s42],
  ];
  expectClose(
    toMixedMode(
      fixed(1, [
        [s31, s32],
        [s41, s42],
      ]),
    ),
    fixed(
      1,
      wanted.map((row) => row.map((x) => x / 2)),
    ),
  );
});

test("mixed-mode conversion round-trips", () => {
  fc.assert(
    fc.property(anyMatrix(4), (s) => expectClose(fromMixedMode(toMixedMode(s)), s)),
    SEEDED,
  );
});

test.each([2, 4])("embedding a %i-port and de-embedding it returns the original", (ports) => {
  fc.assert(
    fc.property(anyPassive(ports), anyMatrix(ports, ports, 0.3), anyPassive(ports), (before, device, after) => {
      const total = cascade(cascade(sidesOf(before), sidesOf(device)), sidesOf(after));
      expectClose(joinSides(removeAfter(removeBefore(total, sidesOf(before)), sidesOf(after))), device);
    }),
    SEEDED,
  );
});

test("a through between 50 Ω and 75 Ω reflects a fifth", () => {
  const t = Math.sqrt(1 - 0.04);
  expectClose(
    renormalise(
      fixed(1, [
        [0, 1],
        [1, 0],
      ]),
      [50, 50],
      [50, 75],
    ),
    fixed(1, [
      [0.2, t],
      [t, -0.2],
    ]),
  );
});

test("Γopt keeps its impedance in another reference", () => {
  const one = (x) => Float64Array.of(x);
  // 50 + 50j Ω is 0.2 + 0.4j in 50 Ω, and −0.2 + 0.4j in 100 Ω.
  const noise = renormaliseNoise(
    { fMin: one(2), rnOhm: one(9), gammaOptRe: one(0.2), gammaOptIm: one(0.4), referenceOhm: 50 },
    100,
  );
  expectClose([noise.gammaOptRe[0], noise.gammaOptIm[0]], [-0.2, 0.4]);
});

test("interpolation keeps the gain of a delay line, and never extrapolates", () => {
  const line = (hertz) =>
    matrixOf(hertz.length, 1, 1, (p) => [3 * Math.cos(hertz[p] * 1e-8), -3 * Math.sin(hertz[p] * 1e-8)]);
  const [grid, wanted] = [sweep(1e8, 5e8, 5), sweep(1e8, 5e8, 17)];
  const { matrix, turnDeg } = interpolateMatrix(line(grid), locate(grid, wanted));
  expectClose(matrix, line(wanted));
  expectClose(turnDeg.subarray(0, 2), [0, 180 / Math.PI]);
  expect(locate(grid, [2e8, 5.1e8]).outsideHz).toBe(5.1e8);
  expect(locate(grid, [5e8 + 100]).betweenHz).toBeUndefined();
});
