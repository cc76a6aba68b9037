import { BOLTZMANN, fromDbm, identityMinus, matrixOf, multiplyAdjoint, type Network, zeros } from "@noisewave/rf";
import fc from "fast-check";
import { expect, test } from "vitest";
import { referenceColumn, referenceNetwork } from "../bench.support.js";
import { builtInAmplifier, noiseFromParameters } from "../hardware/amplifier-files.js";
import { element, power } from "./complex.js";
import { connect, type Joint, type Multiport, passive } from "./connect.js";
import { hybrid, splitter } from "./couplers.js";
import { Random } from "./random.js";
import { slideScrew } from "./slide-screw.js";
import { sample } from "./table.js";

const joints = (...pairs: [number, number][]): Joint[] => pairs.map((ports) => ({ ports }));

/** The parts of a case, and a comparison with what ngspice's receivers read in 1 MHz. */
function referenceCase(name: string, ambientK: number, frequencyHz: number[]) {
  const network = (file: string) => referenceNetwork(`cases/${name}/${file}`);
  const s = ({ frequencyHz: own, s: values }: Network) => sample([{ frequencyHz: own, values }], frequencyHz);
  return {
    load: passive(zeros(frequencyHz.length, 1), ambientK),
    part: (file: string) => passive(s(network(file)), ambientK),
    receiver(file: string): Multiport {
      const noise = noiseFromParameters(network(file));
      return { s: s(network(file)), c: sample(noise ? [noise] : [], frequencyHz) };
    },
    /** A matched receiver, whose own noise follows from its reading on a load. */
    matchedReceiver(column: string): Multiport {
      const dbm = referenceColumn(`cases/${name}/receivers.csv`, column);
      const own = (p: number) => fromDbm(dbm(frequencyHz[p])) / (BOLTZMANN * 1e6) - ambientK;
      const build = (cells: (p: number) => number[]) =>
        matrixOf(frequencyHz.length, 2, 2, (p, r, c) => [cells(p)[2 * r + c], 0]);
      return { s: build(() => [0, 0, 1, 0]), c: build((p) => [ambientK, 0, 0, own(p)]) };
    },
    amplifier(builtIn: Parameters<typeof builtInAmplifier>[0]): Multiport {
      const tables = builtInAmplifier(builtIn);
      return { s: sample([tables.s], frequencyHz), c: sample([tables.c], frequencyHz) };
    },
    expectReading({ c }: Multiport, port: number, file: string, column: string) {
      const dbm = referenceColumn(`cases/${name}/${file}`, column);
      for (const [p, hertz] of frequencyHz.entries()) {
        expect((element(c, p, port, port)[0] * BOLTZMANN * 1e6) / fromDbm(dbm(hertz))).toBeCloseTo(1, 5);
      }
    },
  };
}

test.each([
  ["coupler-low-cmrr", "uhf-low-cmrr"],
  ["coupler-noisy-tail", "uhf-noisy-tail"],
] as const)("the solver gives ngspice's readings of %s", (name, builtIn) => {
  const { load, part, matchedReceiver, amplifier, expectReading } = referenceCase(name, 296.5, [1e8, 3e8, 5e8]);
  const [rx3, rx4] = [matchedReceiver("b3"), matchedReceiver("b4")];
  const front = [amplifier(builtIn), load, load];
  const direct = connect([...front, rx3, rx4], joints([0, 4], [1, 5], [2, 6], [3, 8]), [7, 9]);
  expectReading(direct, 0, "outputs.csv", "b3");
  expectReading(direct, 1, "outputs.csv", "b4");
  for (const [file, plus, minus] of [
    ["straight.csv", 6, 7],
    ["crossed.csv", 7, 6],
  ] as const) {
    const links = joints([0, 4], [1, 5], [2, plus], [3, minus], [8, 9]);
    expectReading(connect([...front, part("coupler.s3p"), rx3], links, [10]), 0, file, "b3");
  }
});

test("the solver gives ngspice's readings through a tuner, the S-band amplifier and mismatched receivers", async () => {
  const frequencyHz = [2e9, 2.4e9, 3e9];
  const { load, part, amplifier, expectReading } = referenceCase("sourcepull-transistors", 296.5, frequencyHz);
  // The receivers' circuit is known, and so are their waves: see `receiver` in reference/tools/parts.py.
  const receiver = (file: string, noiseOhm: number, ohm: number, farad: number, henry: number): Multiport => {
    const { s: match } = part(file);
    const points = frequencyHz.map((hertz, p) => {
      const w = 2 * Math.PI * hertz;
      const over = ([a, b]: number[], [c, d]: number[]) => [
        (a * c + b * d) / (c * c + d * d),
        (b * c - a * d) / (c * c + d * d),
      ];
      const by = ([a, b]: readonly number[], [c, d]: readonly number[]) => [a * c - b * d, a * d + b * c];
      const source = over([50, 0], [1, w * farad * 50]);
      const series = [source[0], source[1] + w * henry];
      const loop = [series[0] + ohm, series[1]];
      // The output is (V + 50·I)/2 at the resistor: driven by a unit wave, and by a unit voltage in series with the resistor.
      const response = over(by(source, [(ohm + 50) / 50, 0]), loop);
      const forward = over(over([(series[0] - 50) / 2, series[1] / 2], loop), response);
      const backward = over(source, loop);
      const kelvin = (4 * 296.5 * ohm) / 50;
      const cross = by(backward, [forward[0], -forward[1]]).map((x) => kelvin * x);
      const own =
        kelvin * (forward[0] ** 2 + forward[1] ** 2) +
        (4 * 296.5 * noiseOhm) / 50 / (response[0] ** 2 + response[1] ** 2);
      return {
        s: [element(match, p, 0, 0), [0, 0], [1, 0], [0, 0]],
        c: [[kelvin * (backward[0] ** 2 + backward[1] ** 2), 0], cross, [cross[0], -cross[1]], [own, 0]],
      };
    });
    const matrix = (key: "s" | "c") =>
      matrixOf(points.length, 2, 2, (p, r, c) => points[p][key][2 * r + c] as [number, number]);
    return { s: matrix("s"), c: matrix("c") };
  };
  const receivers = [receiver("rx3.s1p", 42, 60, 0.35e-12, 0.9e-9), receiver("rx4.s1p", 50, 43, 0.2e-12, 1.1e-9)];
  for (const state of ["s01", "s04", "s09", "s15"]) {
    const parts = [load, load, part(`${state}-tuner.s4p`), amplifier("s-band"), ...receivers];
    const read = connect(parts, joints([0, 2], [1, 3], [4, 6], [5, 7], [8, 10], [9, 12]), [11, 13]);
    expectReading(read, 0, `${state}-outputs.csv`, "b3");
    expectReading(read, 1, `${state}-outputs.csv`, "b4");
  }
});

test("noise parameters give ngspice's reading of a receiver on a load", () => {
  const { load, receiver, expectReading } = referenceCase("coupler-mismatched", 299, [1e8, 3e8, 5e8]);
  expectReading(connect([load, receiver("rx3.s2p")], joints([0, 1]), [2]), 0, "receivers.csv", "b3");
});

test.each(["uhf-two-port", "s-band-two-port"] as const)(
  "the noise parameters of %s give ngspice's noise matrix",
  (name) => {
    const network = referenceNetwork(`amplifiers/${name}.s2p`);
    const column = (title: string) => network.frequencyHz.map(referenceColumn(`amplifiers/${name}.truth.csv`, title));
    const [rnOhm, gammaOptRe, gammaOptIm] = ["rnOhm", "gammaOptRe", "gammaOptIm"].map(column);
    const fMin = column("nfMinDb").map((db) => 10 ** (db / 10));
    const noise = { frequencyHz: network.frequencyHz, fMin, rnOhm, gammaOptRe, gammaOptIm, referenceOhm: 50 };
    const derived = noiseFromParameters({ ...network, noise })?.values.data ?? [];
    for (const [at, kelvin] of builtInAmplifier(name).c.values.data.entries())
      expect(derived[at]).toBeCloseTo(kelvin, 2);
  },
);

test("any circuit of passive parts and lossy joints at one temperature obeys Bosma's theorem", () => {
  const circuits = fc.tuple(fc.integer(), fc.array(fc.integer({ min: 1, max: 4 }), { minLength: 2, maxLength: 5 }));
  fc.assert(
    fc.property(circuits, ([seed, sizes]) => {
      const random = new Random(seed);
      const parts = sizes.map((n) =>
        passive(
          matrixOf(1, n, n, () => [(random.uniform() - 0.5) / n, (random.uniform() - 0.5) / n]),
          300,
        ),
      );
      const ports = Array.from({ length: sizes.reduce((a, b) => a + b) }, (_, port) => ({
        port,
        key: random.uniform(),
      }))
        .sort((a, b) => a.key - b.key)
        .map(({ port }) => port);
      const outer = ports.splice(0, 2);
      const links: Joint[] = [];
      while (ports.length > 1) {
        const [a, b] = ports.splice(0, 2);
        if (random.uniform() < 0.8)
          links.push({ ports: [a, b], loss: { transmission: random.uniform(), kelvin: 300 } });
      }
      const { s, c } = connect(parts, links, outer);
      for (const [at, kelvin] of passive(s, 300).c.data.entries()) expect(c.data[at]).toBeCloseTo(kelvin, 8);
    }),
    { seed: 1 },
  );
});

test("a port in no joint is open", () => {
  const pad = passive(
    matrixOf(1, 2, 2, (_, row, col) => [row === col ? 0 : 0.5, 0]),
    300,
  );
  expect(element(connect([pad], [], [0]).s, 0, 0, 0)).toEqual([0.25, 0]);
});

test("the built-in hybrids, splitter and tuner never give more power than they get", () => {
  const frequencyHz = Array.from({ length: 300 }, (_, p) => 1e7 * (p + 1));
  const screw = { carriageMetres: 0.05, depth: 1, highBandDepth: 0, error: [0.004, 0.004] } as const;
  const hybrids = (["thesis", "quadrature"] as const).flatMap((kind) => [
    hybrid(kind, "input", frequencyHz),
    hybrid(kind, "output", frequencyHz),
  ]);
  for (const s of [...hybrids, splitter(frequencyHz), slideScrew(screw, 1, frequencyHz)]) {
    // The powers of S·Sᴴ die away exactly when its eigenvalues are under 1.
    let product = multiplyAdjoint(s, s);
    for (let squarings = 0; squarings < 14; squarings++) product = multiplyAdjoint(product, product);
    const rest = identityMinus(product);
    for (const p of frequencyHz.keys()) expect(power(element(rest, p, 0, 0))).toBeCloseTo(1, 6);
  }
});
