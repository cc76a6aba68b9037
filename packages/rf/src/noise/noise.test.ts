import fc from "fast-check";
import { expect, test } from "vitest";
import * as rf from "../index.js";
import { anyMatrix, anyPassive, expectClose, SEEDED } from "../random.support.js";

const { T0 } = rf;
const both = (x) => Float64Array.of(x, x);

test("a passive two-port at 290 K has F = 1/Gav, from any source", () => {
  fc.assert(
    fc.property(anyPassive(2), anyMatrix(1, 1, 0.6), (s, gamma) => {
      const source = rf.thermalSource(gamma, 310);
      const output = rf.through(source, rf.passiveNetwork(s, T0));
      const { factor } = rf.noiseFactor(rf.drive(source, rf.sidesOf(s)), output.c);
      // Thesis [1.14]: Gav = |S21|²·(1 − |Γs|²)/(|1 − S11·Γs|²·(1 − |Γout|²)).
      const [s21, gs, gout] = [rf.magnitudeSquared(s, 1, 0), rf.magnitudeSquared(gamma), rf.magnitudeSquared(output.s)];
      const loop = rf.magnitudeSquared(rf.identityMinus(rf.multiply(rf.pick(s, [0]), gamma)));
      expectClose(
        factor,
        s21.map((gain, p) => (loop[p] * (1 - gout[p])) / (gain * (1 - gs[p]))),
      );
    }),
    SEEDED,
  );
});

test("connected passive networks at one temperature still obey Bosma's theorem", () => {
  fc.assert(
    fc.property(anyPassive(4), anyPassive(4), (a, b) => {
      const joined = rf.connect(rf.passiveNetwork(a, 77), rf.crossed(rf.passiveNetwork(b, 77)));
      const wanted = rf.passiveNetwork(rf.joinSides(joined), 77);
      for (const part of ["c11", "c12", "c22"]) expectClose(joined[part], wanted[part]);
    }),
    SEEDED,
  );
});

test("a receiver built from noise parameters follows the noise-figure formula", () => {
  fc.assert(
    fc.property(anyMatrix(1, 1, 0.5), anyMatrix(1, 1, 0.5), anyMatrix(1, 1, 0.6), (match, optimum, gamma) => {
      const noise = {
        fMin: both(2),
        rnOhm: both(60),
        gammaOptRe: rf.real(optimum),
        gammaOptIm: rf.imaginary(optimum),
        referenceOhm: 50,
      };
      const receiver = rf.receiverNetwork({ match, noise, ambientK: both(T0) });
      const source = rf.thermalSource(gamma, T0);
      const { factor } = rf.noiseFactor(rf.drive(source, receiver), rf.through(source, receiver).c);
      // Thesis [1.19].
      const distance = rf.magnitudeSquared(rf.subtract(gamma, optimum));
      const [size, near] = [rf.magnitudeSquared(gamma), rf.magnitudeSquared(rf.add(rf.identity(2, 1), optimum))];
      expectClose(
        factor,
        distance.map((d, p) => 2 + (4 * (60 / 50) * d) / (near[p] * (1 - size[p]))),
      );
    }),
    SEEDED,
  );
});

test("embedding output noise in a network and solving the readings returns it", () => {
  fc.assert(
    fc.property(anyMatrix(2, 2, 30), anyMatrix(2, 2, 0.2), anyPassive(4), (root, reflection, behind) => {
      const [c, network] = [rf.multiplyAdjoint(root, root), rf.passiveNetwork(behind, 300)];
      const [read, view] = [rf.through({ s: reflection, c }, network).c, rf.observe(reflection, network)];
      const minusJ = rf.complex(both(0), both(-1));
      const solved = rf.solveOutputNoise([
        rf.noiseEquation(view, rf.real(read, 0, 0), [0, 0]),
        rf.noiseEquation(view, rf.real(read, 1, 1), [1, 1]),
        rf.noiseEquation(view, rf.real(read, 0, 1), [0, 1]),
        rf.noiseEquation(view, rf.imaginary(read, 0, 1), [0, 1], minusJ),
      ]);
      expectClose(solved.c, c, 1e-6);
    }),
    SEEDED,
  );
});

test.each([
  [
    "finite",
    [
      [2.6, -1.5],
      [-1.9, 2.9],
    ],
  ],
  [
    "infinite",
    [
      [2, -2],
      [-2, 2],
    ],
  ],
])("independent input noises are recovered at %s CMRR", (_, gains) => {
  fc.assert(
    fc.property(anyMatrix(2, 2, 0.1), anyPassive(4), (reflection, behind) => {
      const [forward, network] = [rf.fixed(2, gains), rf.passiveNetwork(behind, 300)];
      const c = rf.propagate(
        forward,
        rf.fixed(2, [
          [500, 0],
          [0, 800],
        ]),
      );
      const read = rf.through({ s: reflection, c }, network).c;
      const readings = [rf.real(read, 0, 0), rf.real(read, 1, 1)];
      expectClose(rf.solveIndependentInputs(rf.observe(reflection, network), forward, readings), c, 1e-6);
    }),
    SEEDED,
  );
});

test("finds gain that no single element shows", () => {
  // The singular values are 1.2 and 0.
  const [gain] = rf.largestPowerGain(
    rf.fixed(1, [
      [0.6, 0.6],
      [0.6, 0.6],
    ]),
  );
  expect(gain).toBeCloseTo(1.44, 6);
});
