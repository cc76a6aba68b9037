// Real measurements, which have no licence and so are not in this repository. To run these tests, check out
// github.com/telegraphic/leda_cal2 at 8b7a35c, and set LEDA_DATA to its folder cal_data.
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { median } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
import { codesOf, measure, repository, rms, scratchFolder, testLab } from "../../../test/lab.support.js";
import { messagesOf, PARAMETERS, seriesOf } from "./pull.support.js";

const DATA = process.env.LEDA_DATA;

async function runFrontEnd(name) {
  const cwd = scratchFolder();
  cpSync(DATA, cwd, { recursive: true });
  const recipe = readFileSync(repository("examples", "leda", "252A.yaml"), "utf8").replaceAll("252A", name);
  writeFileSync(join(cwd, "leda.yaml"), `${recipe}uncertainty: off\n`);
  const lab = testLab({ cwd });
  return { lab, got: await measure(lab, join(cwd, "leda.yaml")) };
}

const inMiddle = ({ results }, column) =>
  results[column].filter((x, p) => x !== null && Math.abs(results.frequencyHz[p] - 60e6) <= 5e6);
const shareLeftOut = (got) =>
  seriesOf(got, "stateUsed").map((used) => used.filter((x) => x === 0).length / used.length);

/** The medians from 55 to 65 MHz of a separate fit in NumPy. */
function expectMedians(got, expected) {
  for (const [k, column] of PARAMETERS.entries())
    expect(Math.abs(median(inMiddle(got, column)) - expected[k]), column).toBeLessThan([0.05, 1, 0.01, 0.01][k]);
}

describe.skipIf(!DATA)("LEDA's front end", () => {
  test("252A keeps its states, and its interval's random part is its scatter", async () => {
    const { lab, got } = await runFrontEnd("252A");
    expectMedians(got, [4.948, 43.25, 0.12, 0.009]);
    expect(Math.max(...shareLeftOut(got))).toBeLessThan(0.005);
    expect(codesOf(got)).not.toContain("swapped-files");
    const nfMinDb = inMiddle(got, "nfMinDb");
    const scatter = rms(nfMinDb.slice(1).map((x, p) => x - nfMinDb[p])) / Math.SQRT2;
    const { contributions } = await lab.budget(got.run, "nfMinDb");
    const random = contributions.find(({ name }) => name === "radiometer").u95 / 1.96;
    expect(Math.abs(random / scatter - 1)).toBeLessThan(0.3);
    expect(contributions.map(({ name }) => name)).not.toContain("tuner");
  });

  test("254A has its 2 m open and short swapped", async () => {
    const { got } = await runFrontEnd("254A");
    expectMedians(got, [5.006, 43.55, 0.12, 0.038]);
    expect(messagesOf(got, "swapped-files")).toEqual([expect.stringMatching(/2p0m.OPEN.*2p0m.SHORT/)]);
    expect(shareLeftOut(got).slice(5, 7)).toEqual([1, 1]);
  });
});
