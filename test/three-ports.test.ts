import { describe, expect, test } from "vitest";
import { editedCase, liveRecipe, worst } from "./edited-case.support.js";
import { codesOf, errorsOf, expectReferenceCase, measure, repository, rms, testLab } from "./lab.support.js";

const PORTS = /ports:\n.*\n.*\n/;
const caseFile = (name, file) => repository("reference", "cases", name, file);

test.each(["three-port-single-in", "three-port-single-out"])("%s matches ngspice", async (name) => {
  const got = await expectReferenceCase(name);
  expect(codesOf(got).filter((code) => code !== "imaginary-part-hidden")).toEqual([]);
  expect(got.results.cmrrDb.every(Number.isFinite)).toBe(true);
});

describe("a three-port whose file has its output first", () => {
  function turned() {
    const copy = editedCase("three-port-single-out");
    copy.network("dut.s3p", (s) => [2, 0, 1].map((row) => [2, 0, 1].map((col) => s[row][col])));
    return copy;
  }

  test("is refused without `ports`, and the suggested ones give the truth", async () => {
    const copy = turned();
    copy.replace("recipe.yaml", PORTS, "");
    const { message } = await copy.run().catch((error) => error);
    const [, suggested] = /suggests `(ports: .*?)`/.exec(message);
    expect(suggested).toBe("ports: { input: [2, 3], output: [1] }");
    expect(worst((await copy.run(`${suggested}\nuncertainty: off`)).results.nfDb, copy.truth.nfDb)).toBeLessThan(0.002);
  });

  test("brings a warning with the wrong `ports`", async () => {
    const { warnings } = await turned().run();
    expect(warnings.find(({ code }) => code === "port-map").message).toContain("input: [2, 3], output: [1]");
  });
});

test("a list of three ports does not say which are the inputs", async () => {
  const copy = editedCase("three-port-single-in");
  copy.replace("recipe.yaml", PORTS, "ports: [1, 2, 3]\n");
  await expect(copy.run()).rejects.toThrow(/which of the three are inputs/);
});

test.each([
  ["coupler", "three-port-single-out", "dut.s3p", undefined, /input: \[1, 2\], output: \[3\].*use `cold-source`/],
  ["coupler", "three-port-single-out", "dut.s3p", { input: [1, 2], output: [3] }, /use `cold-source`/],
  ["correlation", "cold-source", "dut.s2p", undefined, /a two-port: use `cold-source` or `y-factor`/],
  ["coupler-free", "three-port-single-in", "dut.s3p", { input: 1, output: [2, 3] }, /use `coupler` or `correlation`/],
  ["cold-source", "three-port-single-in", "dut.s3p", undefined, /input: \[1\], output: \[2, 3\].*use `coupler`/],
  ["y-factor", "three-port-single-out", "dut.s3p", undefined, /use `cold-source`/],
  ["two-coupler", "three-port-single-in", "dut.s3p", { input: [1], output: [2, 3] }, /use `coupler`/],
  ["cold-source", "coupler-low-cmrr", "dut.s4p", undefined, /Name the ports to use.*use `coupler`/],
])("%s names a method for the device of %s", async (method, name, file, ports, message) => {
  const recipe = { method, ambient: "297 K", ports, data: { dut: caseFile(name, file) } };
  await expect(measure(testLab(), recipe)).rejects.toThrow(message);
});

test("coupler's common-mode noise figure matches ngspice", async () => {
  const copy = editedCase("noise-matrix-four-port");
  copy.replace("recipe.yaml", "noise-matrix", "coupler");
  copy.replace("recipe.yaml", / {2}states:.*antenna.s2p/s, "  outputNoise: load-load.csv");
  expect(worst((await copy.run()).results.commonModeNfDb, copy.truth.commonModeNfDb)).toBeLessThan(0.002);
});

test("two stages: coupler is right, and coupler-free reads high although the CMRR is over 55 dB", async () => {
  const right = (await expectReferenceCase("coupler-two-stage")).results;
  const copy = editedCase("coupler-two-stage");
  copy.replace("recipe.yaml", "method: coupler", "method: coupler-free");
  copy.replace("recipe.yaml", /, coupler: .*\}/, "}");
  const { nfDb, cmrrDb } = (await copy.run()).results;
  expect(Math.min(...nfDb.map((figure, p) => figure - right.nfDb[p]))).toBeGreaterThan(0.4);
  expect(Math.max(...cmrrDb)).toBeGreaterThan(55);
});

describe("live", () => {
  const SINGLE_INPUT = { input: [1], output: [2, 3] };
  const sweep = ["100 MHz", "300 MHz", "500 MHz"];

  test.each([
    ["coupler", "uhf-single-input", { ports: SINGLE_INPUT }, 0.03],
    ["correlation", "uhf-single-input", { ports: SINGLE_INPUT, samples: 50_000 }, 0.06],
    ["cold-source", "uhf-single-output", { ports: { input: [1, 2], output: [3] } }, 0.03],
  ])("%s reads %s", async (method, dut, keys, within) => {
    const got = await measure(
      testLab(),
      liveRecipe(method, { sweep, uncertainty: { trials: 200 }, ...keys }),
      "virtual",
    );
    expect(rms(errorsOf(got, dut))).toBeLessThan(within);
    if (method !== "cold-source") {
      const errors = errorsOf(got, dut, "commonModeNfDb");
      expect(rms(errors.map((error, p) => error / got.results.commonModeNfDbU95[p]))).toBeLessThan(1);
    }
    expect(codesOf(got).filter((code) => code !== "imaginary-part-hidden")).toEqual(["simulated"]);
  });

  test("a three-port without `ports` is refused before the first step", async () => {
    const bench = { virtual: { dut: "uhf-single-input" } };
    await expect(measure(testLab(), liveRecipe("coupler"), bench)).rejects.toThrow(/three-port with `ports`/);
  });
});
