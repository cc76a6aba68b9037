import { expect, test } from "vitest";
import { editedCase, worst } from "../../../test/edited-case.support.js";
import {
  codesOf,
  errorsOf,
  expectReferenceCase,
  measure,
  repository,
  rms,
  scratchFolder,
  testLab,
} from "../../../test/lab.support.js";

test("matches ngspice for a mismatched output into a mismatched receiver", async () => {
  expect(codesOf(await expectReferenceCase("cold-source"))).toEqual([]);
});

test("the receiver's noise parameters can stand in for its reading on a load", async () => {
  const copy = editedCase("cold-source");
  copy.replace("recipe.yaml", /.*receiverNoise.*\n/, "");
  expect(worst((await copy.run()).results.nfDb, copy.truth.nfDb)).toBeLessThan(0.002);
});

test("without the receiver's match it is wrong, and says that it may be", async () => {
  const copy = editedCase("cold-source");
  copy.replace("recipe.yaml", /.*receivers:.*\n/, "");
  const got = await copy.run();
  expect(worst(got.results.nfDb, copy.truth.nfDb)).toBeGreaterThan(0.2);
  expect(codesOf(got)).toContain("receivers-guessed");
});

test("a well-matched pad before a noisy receiver is not called mismatched", async () => {
  const trace = "Frequency (Hz),Power (dBm)\n1e8,-106\n";
  const cwd = scratchFolder({
    "pad.s2p": "# Hz S RI R 50\n1e8 0.01 0 0.316 0 0.316 0 0.01 0\n",
    "a.csv": trace,
    "b.csv": trace.replace("-106", "-105.999"),
  });
  const data = { dut: "pad.s2p", receiverNoise: "a.csv", outputNoise: "b.csv" };
  const recipe = { method: "cold-source", ambient: "296 K", noiseBandwidth: "1 MHz", uncertainty: "off", data };
  const { warnings } = await measure(testLab({ cwd }), recipe);
  expect(warnings.find(({ code }) => code === "receivers-guessed").message).toMatch(
    /good match .*0\.010.*so little noise/,
  );
  expect(JSON.stringify(warnings)).not.toContain("mismatched");
});

test("a missing point is null with a warning, and the rest is kept", async () => {
  const copy = editedCase("cold-source");
  copy.traces("output.csv", (row, p) => (p === 20 ? ["NaN"] : row));
  const got = await copy.run();
  expect(got.results.nfDb[20]).toBeNull();
  expect(worst(got.results.nfDb, copy.truth.nfDb.slice(0, 20))).toBeLessThan(0.002);
  expect(codesOf(got)).toContain("reading-missing");
});

test("the live example reads the truth", async () => {
  const got = await measure(testLab(), repository("examples", "cold-source.yaml"), "virtual");
  expect(rms(errorsOf(got, "uhf-two-port"))).toBeLessThan(0.03);
  expect(codesOf(got)).toEqual(["simulated"]);
});
