import { defineMethod, network } from "@noisewave/core";
import { magnitudeSquared } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
import radiometer from "../../../../examples/plugins/radiometer/index.js";
import { suites } from "../../../../examples/plugins/radiometer/suites.js";
import { scratchFolder } from "../../../../test/lab.support.js";
import { withLabs } from "../built-ins.js";
import { methodSuite, register, runSuite } from "../index.js";

describe("the radiometer example", () => {
  register(test, suites);

  test("its influence has a row of the budget, which its recipe key sizes", () =>
    withLabs(async (open) => {
      const lab = open([radiometer]);
      const recipe = { method: "radiometer", sweep: ["300 MHz"], ambient: "296.5 K" };
      const widths = [];
      for (const radiometerScale of ["0 %", "5 %"]) {
        const uncertainty = { radiometerScale, trials: 2000 };
        widths.push((await lab.run({ ...recipe, uncertainty }, { bench: "virtual" }).done).result.columns.nfDb.u95[0]);
      }
      // Nearly all of the reading is proportional to F, so 5 % of it is 1.96 × 5 % × 4.343 dB at 95 %.
      expect(Math.sqrt(widths[1] ** 2 - widths[0] ** 2)).toBeCloseTo(1.96 * 0.05 * 4.343, 1);
      expect(JSON.stringify(await lab.budget("last"))).toContain("Radiometer's scale");
    }));
});

const LINE = "# Hz S MA R 50\n1e8 0 0 0.9 0 0.9 0 0 0\n2e8 0 0 0.8 0 0.8 0 0 0\n3e8 0 0 0.7 0 0.7 0 0 0\n";
const mean = (values) => values.reduce((a, b) => a + b) / values.length;

async function failuresOf(analysis, expected) {
  const method = defineMethod({
    name: "line",
    about: "A line's transmission",
    usesAmbient: false,
    readings: { line: network("a line", { ports: { input: 1, output: 1 }, role: "passive" }) },
    columns: { passed: { label: "Passed", unit: "", headline: true } },
    analysis: (start) => analysis(start.stage("gain", ({ line }) => ({ gain: magnitudeSquared(line.s, 1, 0) }))),
  });
  const recipe = { data: { line: `${scratchFolder({ "line.s2p": LINE })}/line.s2p` } };
  const suite = methodSuite(method, { recipe, expected }).filter(({ name }) => !name.startsWith("uncertainty"));
  return (await runSuite(suite)).map(({ name }) => name);
}

const ALONE = "purity: treats each point by itself";
const GAINS = [0.81, 0.64, 0.49];

test("a headline may be a series, and is held to each point by itself", async () => {
  const expected = { passed1: { value: GAINS, within: 1e-9 } };
  const series = (second) => (start) => start.stage("both", ({ gain }) => ({ passed: [gain, second(gain)] }));
  expect(
    await failuresOf(
      series((gain) => gain.map(Math.sqrt)),
      expected,
    ),
  ).toEqual([]);
  expect(
    await failuresOf(
      series((gain) => gain.map(() => mean(gain))),
      expected,
    ),
  ).toEqual([ALONE]);
});

test("a survey may look across frequencies, and a stage behind it may not", async () => {
  const expected = { passed: { value: GAINS.map((gain) => gain / mean(GAINS)), within: 1e-9 } };
  const relative = (divisor) => (start) =>
    start
      .survey("mean", ({ gain }) => ({ average: gain.map(() => mean(gain)) }))
      .stage("relative", ({ gain, average }) => ({ passed: gain.map((each, p) => each / divisor(gain, average[p])) }));
  expect(
    await failuresOf(
      relative((_, average) => average),
      expected,
    ),
  ).toEqual([]);
  expect(await failuresOf(relative(mean), expected)).toEqual([ALONE]);
});
