import { calibrateCoherence, receiverModel } from "@noisewave/core";
import { constant, matrixOf, zeros } from "@noisewave/rf";
import fc from "fast-check";
import { expect, test } from "vitest";
import { solveOutputs } from "./output-noise.js";

const [ROOM_K, OWN_K, GAINS, RADIANS] = [300, 600, [3, 5], Math.PI / 180];
const polar = (size, degrees) => [size * Math.cos(degrees * RADIANS), size * Math.sin(degrees * RADIANS)];
const at = (rows) => matrixOf(1, rows.length, rows[0].length, (_, r, c) => rows[r][c] || [0, 0]);

/** Exact readings of matched receivers, with each sideband mixed down by itself, and what the stages make of them. */
function solve({ phi, alpha, skew = 0, size, angle, fixtureSkew = 0, crossOutputs = true }) {
  const reading = (p3, p4, crossK, crossDeg) => {
    const [upper, lower] = [1, -1].map((side) => polar((15 * crossK) / 2, alpha + side * (crossDeg + phi)));
    const cross = [upper[0] + lower[0], upper[1] + lower[1]];
    const watts = at([
      [[9 * (p3 + OWN_K), 0], cross],
      [
        [cross[0], -cross[1]],
        [25 * (p4 + OWN_K), 0],
      ],
    ]);
    return { watts, samples: 1e6, ambientOffsetK: 0 };
  };
  const tone = (side) => at([[polar(1, 33 + skew + phi + side * alpha)], [polar(2, 33)]]);
  const found = [];
  const note = (code, _, where) => where(0) && found.push(code);
  const context = { points: 1, ambientK: constant(1, ROOM_K), options: { crossOutputs }, warn: note, refuse: note };
  const [first, second] = [polar(0.7, skew), polar(0.7, 0)];
  const { coherent: calibration } = calibrateCoherence(
    {
      splitter: {
        s: at([
          [0, 0, first],
          [0, 0, second],
          [first, second, 0],
        ]),
      },
      sidebandTones: { normal: tone(1), image: tone(-1) },
      commonNoise: { cold: reading(ROOM_K, ROOM_K, 0, 0), hot: reading(ROOM_K + 4000, ROOM_K + 4000, 4000, skew) },
      receiverCovariance: reading(ROOM_K, ROOM_K, 0, 0),
      scale: { wattsPerKelvin: () => GAINS.map((gain) => constant(1, gain * gain)) },
    },
    context,
  );
  const none = zeros(1, 2);
  const line = at([
    [polar(1, fixtureSkew), 0],
    [0, [1, 0]],
  ]);
  const { outputCovariance, correlationImK } = solveOutputs(
    {
      straight: reading(9000, 8000, size, angle + fixtureSkew),
      crossed: reading(8000, 9000, size, -angle - fixtureSkew),
      driven: {
        output: none,
        source: { s: none, c: none },
        forward: at([
          [polar(4, angle), 0],
          [0, [4, 0]],
        ]),
      },
      fixtures: { output: { s11: none, s22: none, s21: line, s12: line, c11: none, c12: none, c22: none } },
      receiverModel: receiverModel(calibration.onLoads, undefined, context),
      calibration,
    },
    context,
  );
  return { found, c: outputCovariance.data, im: correlationImK?.[0] };
}

const between = (min, max) => fc.double({ min, max, noNaN: true });

test("any correlation comes back, whatever the phases of the receivers and the splitter", () => {
  const phases = fc.record({
    phi: fc
      .tuple(between(5, 60), fc.constantFrom(1, -1), fc.constantFrom(0, 180))
      .map(([x, sign, turn]) => sign * x + turn),
    alpha: between(-180, 180),
    skew: between(-15, 15),
    size: between(0, 8000),
    angle: between(-180, 180),
    fixtureSkew: between(-90, 90),
  });
  fc.assert(
    fc.property(phases, (setting) => {
      const { found, c, im } = solve(setting);
      const [re, expectedIm] = polar(setting.size, setting.angle);
      expect(found).toEqual([]);
      for (const [got, expected] of [
        [c[0], 9000],
        [c[6], 8000],
        [c[2], re],
        [im, expectedIm],
      ])
        expect(got).toBeCloseTo(expected, 5);
    }),
    { seed: 1 },
  );
});

test("alike paths hide the imaginary part, and leave the real one", () => {
  const { found, c, im } = solve({ phi: 0, alpha: 47, size: 5000, angle: 120 });
  expect(found).toEqual(["imaginary-part-hidden"]);
  expect(c[2]).toBeCloseTo(-2500, 5);
  expect(im).toBeNaN();
});

test.each([
  ["receivers 85° apart", { phi: 85, angle: 180 }],
  ["alike paths behind a skewed fixture", { phi: 0, angle: 180, fixtureSkew: 10 }],
  ["one reading of outputs whose skew adds to 90°", { phi: 40, angle: 50, crossOutputs: false }],
])("the real part is refused for %s", (_, setting) => {
  expect(solve({ alpha: 47, size: 5000, ...setting }).found).toContain("correlation-hidden");
});
