import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import type { Network, NoiseTable } from "../../networks/network.js";
import { bytesOf, expectClose } from "../formats.support.js";
import { parseTouchstone } from "./read.js";
import { writeTouchstone } from "./write.js";

const reread = (network: Network, comments?: string[]) =>
  parseTouchstone(bytesOf(writeTouchstone(network, { comments })), { name: `a.s${network.s.rows}p` });
const values = (length: number, min: number, max: number) =>
  fc.float64Array({ minLength: length, maxLength: length, min, max, noNaN: true });
const grids = fc
  .uniqueArray(fc.oneof(fc.integer({ min: 0, max: 4 }), fc.double({ min: 1, max: 1e12, noNaN: true })), {
    minLength: 1,
    maxLength: 5,
  })
  .map((hertz) => Float64Array.from(hertz).sort());

const noiseTables = (referenceOhm: number): fc.Arbitrary<NoiseTable> =>
  grids.chain((frequencyHz) =>
    fc.record({
      frequencyHz: fc.constant(frequencyHz),
      fMin: values(frequencyHz.length, 1, 100),
      rnOhm: values(frequencyHz.length, 0, 500),
      gammaOptRe: values(frequencyHz.length, -0.7, 0.7),
      gammaOptIm: values(frequencyHz.length, -0.7, 0.7),
      referenceOhm: fc.constant(referenceOhm),
    }),
  );

const networks: fc.Arbitrary<Network> = fc
  .tuple(grids, fc.constantFrom(1, 2, 2, 2, 3, 4, 5, 9), fc.constantFrom(50, 100, 37.5), fc.constantFrom(0, 25))
  .chain(([frequencyHz, ports, ohm, step]) =>
    fc.record({
      frequencyHz: fc.constant(frequencyHz),
      referenceOhm: fc.constant(Array.from({ length: ports }, (_, port) => ohm + port * step)),
      s: values(frequencyHz.length * ports * ports * 2, -30, 30).map((data) => ({
        points: frequencyHz.length,
        rows: ports,
        cols: ports,
        data,
      })),
      noise: ports === 2 ? noiseTables(ohm) : fc.constant(undefined),
    }),
  );

test("any network with any comments reads back", () => {
  const comments = fc.array(
    fc.oneof(fc.string({ unit: "binary" }), fc.constantFrom("a\n# GHz Z", "a\r1 0 0", "Port Impedance 1 2")),
  );
  fc.assert(
    fc.property(networks, comments, (network, text) => {
      const back = reread(network, text);
      expect([back.frequencyHz, back.referenceOhm, back.warnings]).toEqual([
        network.frequencyHz,
        network.referenceOhm,
        [],
      ]);
      expectClose(back.s.data, network.s.data, 1e-13);
      expect(back.noise?.referenceOhm).toBe(network.noise?.referenceOhm);
      for (const key of ["frequencyHz", "fMin", "rnOhm", "gammaOptRe", "gammaOptIm"] as const) {
        expectClose(back.noise?.[key] ?? [], network.noise?.[key] ?? [], 1e-11);
      }
    }),
    { seed: 2, numRuns: 200 },
  );
});

const noise: NoiseTable = {
  frequencyHz: Float64Array.of(1e9, 2e9),
  fMin: Float64Array.of(1.5, 2),
  rnOhm: Float64Array.of(20, 30),
  gammaOptRe: Float64Array.of(0.3, -0.1),
  gammaOptIm: Float64Array.of(0.4, -0.2),
  referenceOhm: 100,
};
const data = Float64Array.of(0.1, 0.2, 0.01, 0, 3, -4, 0.3, 0, 0.2, 0.1, 0.02, 0, 2, -5, 0.4, 0);
const amplifier: Network = {
  frequencyHz: noise.frequencyHz,
  s: { points: 2, rows: 2, cols: 2, data },
  referenceOhm: [100, 100],
  noise,
};

test("version 2 is used only where version 1 is not safe, and a point without a value is left out", () => {
  expect(reread(amplifier).version).toBe(1);
  const lastOnly = { ...amplifier, noise: { ...noise, fMin: Float64Array.of(Number.NaN, 2) } };
  expect(reread(lastOnly)).toMatchObject({ version: 2, noise: { frequencyHz: Float64Array.of(2e9) } });
  expect(writeTouchstone(lastOnly, { version: 1 })).toMatch(/^! Records left out, without a value: 1\n# Hz/);
  expect(() => writeTouchstone({ ...amplifier, referenceOhm: [50, 75] }, { version: 1 })).toThrow(/equal references/);
});

const PEER = `
import json, sys, numpy, numpy.typing
for alias in (complex, float, int, bool): vars(numpy).setdefault(alias.__name__, alias)
import skrf
if len(sys.argv) > 1:
    n = skrf.Network(sys.argv[1])
    gamma = (n.z_opt - 100) / (n.z_opt + 100)
    print(json.dumps([float(x) for part in (n.s.ravel().view(float), n.z0[0].real, n.nfmin, n.rn, gamma.real, gamma.imag) for x in part.real]))
`;

test("scikit-rf reads the noise block back", { timeout: 120_000 }, ({ skip }) => {
  const pythons = [process.env.PYTHON ?? "python3", "/usr/bin/python3"];
  const python = pythons.find((command) => spawnSync(command, ["-c", PEER]).status === 0);
  if (!python) {
    console.log("Skipped: no Python with scikit-rf was found.");
    return skip();
  }
  const folder = mkdtempSync(join(tmpdir(), "noisewave-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = join(folder, "amplifier.s2p");
  writeFileSync(path, writeTouchstone(amplifier, { comments: ["Gamma is referred to 100 ohm"] }));
  const { stdout, stderr } = spawnSync(python, ["-c", PEER, path], { encoding: "utf8" });
  expect(stdout, stderr).toContain("[");
  const wanted = [data, [100, 100], noise.fMin, noise.rnOhm, noise.gammaOptRe, noise.gammaOptIm].flatMap((part) => [
    ...part,
  ]);
  expectClose(JSON.parse(stdout.slice(stdout.lastIndexOf("["))), wanted, 1e-9);
});
