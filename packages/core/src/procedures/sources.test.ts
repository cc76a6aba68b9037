import { defineMethod, definePlugin, noisePower, noisySource, primary, runJson, sourceReading } from "@noisewave/core";
import { imaginary, real } from "@noisewave/rf";
import { expect, test } from "vitest";
import { z } from "zod";
import { measure, scratchFolder, testLab } from "../../../../test/lab.support.js";

const column = { label: "", unit: "K", headline: true };
const probe = defineMethod({
  name: "probe",
  about: "Shows the last input's reflection and noise",
  options: { inputs: z.number() },
  readings: { noise: primary(noisePower("any noise", 1)), source: sourceReading("the source") },
  columns: { re: column, im: column, kelvin: column },
  analysis: (start) =>
    start.stage("source", ({ source }, { options: { inputs }, ambientK }) => {
      const { s, c } = noisySource(source, inputs, ambientK);
      const last = inputs - 1;
      return { re: real(s, last, last), im: imaginary(s, last, last), kelvin: real(c, last, last) };
    }),
});

const touchstone = (values) => `# MHz S RI R 50\n50 ${values}\n150 ${values}\n`;
const FILES = {
  "noise.csv": "Frequency (MHz),Power (dBm)\n100,-90\n",
  "half.s1p": touchstone("0.5 0"),
  "open.s1p": touchstone("1.03 0"),
  "active.s1p": touchstone("1.2 0"),
  "both.s2p": touchstone("0.1 0 0 0 0 0 0 0.6"),
  "pad.s2p": touchstone("0 0 0 0.5 0 0.5 0 0"),
  "enr.csv": "Frequency (MHz),ENR (dB)\n50,9\n150,11\n",
};

const labWithFiles = () =>
  testLab({ cwd: scratchFolder(FILES), plugins: [definePlugin({ name: "probe", methods: [probe] })] });
const recipeOf = (source, inputs) => ({
  method: "probe",
  ambient: "300 K",
  noiseBandwidth: "1 MHz",
  uncertainty: "off",
  inputs,
  data: { noise: "noise.csv", source },
});

test.each([
  ["half.s1p", 1, [0.5, 0, 225]],
  ["open.s1p", 1, [1.03, 0, -18.27]],
  [{ file: "half.s1p", temperature: "80 K" }, 1, [0.5, 0, 60]],
  [{ file: "half.s1p", enr: "10 dB" }, 1, [0.5, 0, 2392.5]],
  [{ file: "half.s1p", enr: "enr.csv" }, 1, [0.5, 0, 2392.5]],
  [{ file: "both.s2p", ports: [2] }, 1, [0, 0.6, 192]],
  // A quarter of the 60 K passes the pad. The pad sends 225 K each way, and 1/16 of one of them comes back.
  [{ file: "half.s1p", temperature: "80 K", behind: ["pad.s2p"] }, 1, [-0.125, 0, 15 + 225 * (17 / 16)]],
  [{ resistance: "50 ohm", behind: { file: "pad.s2p", temperature: "100 K" } }, 1, [0, 0, 150]],
  ["150 ohm", 1, [0.5, 0, 225]],
  ["300 Ω", 2, [0.5, 0, 225]],
  [["open.s1p", "half.s1p"], 2, [0.5, 0, 225]],
  ["both.s2p", 2, [0, 0.6, 192]],
  [{ file: "both.s2p", behind: ["pad.s2p"] }, 2, [0, -0.15, 300 * (1 - 0.15 ** 2)]],
])("%j on %i inputs", async (source, inputs, expected) => {
  const { re, im, kelvin } = (await measure(labWithFiles(), recipeOf(source, inputs))).results;
  expect([re[0], im[0], kelvin[0]]).toEqual(expected.map((x) => expect.closeTo(x, 6)));
});

test.each([
  ["both.s2p", 1, /one input.*ports: \[2\]/],
  ["half.s1p", 2, /two inputs. Give a pair/],
  ["active.s1p", 1, /reflects 1.58 dB more/],
  [200, 1, /200 has no unit/],
  ["200 volt", 1, /not a unit of a resistance/],
  [{ file: "half.s1p", enr: "8 dB", temperature: "80 K" }, 1, /Give only one/],
  [{ file: "half.s1p", behinds: [] }, 1, /behinds.*not a known key/s],
])("%j on %i inputs is refused", async (source, inputs, reason) => {
  await expect(async () => measure(labWithFiles(), recipeOf(source, inputs))).rejects.toThrow(reason);
});

test("a stored run takes another source", async () => {
  const lab = labWithFiles();
  const { run } = await lab.run(recipeOf("half.s1p", 1)).done;
  const again = runJson(await (await lab.reanalyze(run.id, { "data.source": "25 ohm" })).done);
  expect(again.results.re[0]).toBeCloseTo(-1 / 3, 9);
});
