import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { outputFiles, runJson } from "@noisewave/core";
import { expect, test } from "vitest";
import { codesOf, measure, scratchFolder, testLab } from "./lab.support.js";

const UHF = { sweep: ["100 MHz", "300 MHz"], ambient: "296.5 K", detectorTime: "5 ms", uncertainty: { trials: 100 } };
const PULL = { ...UHF, sweep: ["2 GHz", "2.5 GHz"], states: 6, strategy: "per-frequency" };

/** Measures, and writes the files in a folder with an empty store of its own. */
async function exported(recipe, virtual = {}) {
  const first = testLab();
  const { run } = await first.run(recipe, { bench: { virtual }, tags: { serial: "Å\n7" } }).done;
  const bundle = await first.show(run.id);
  const { files } = outputFiles(bundle);
  const cwd = scratchFolder();
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(cwd, path)), { recursive: true });
    writeFileSync(join(cwd, path), text);
  }
  return { cwd, files, lab: testLab({ cwd }), json: runJson(bundle) };
}

test.each([
  ["coupler", UHF],
  ["correlation", UHF],
  ["y-factor", UHF],
  ["sourcepull-two-port", PULL],
])("the files of a %s run say what they are, and give the same result without the store", async (method, keys) => {
  const { files, lab, json } = await exported({ method, ...keys }, { errors: "realistic" });
  for (const [path, text] of Object.entries(files).filter(([path]) => /^readings.*[^n]$|\.s\dp$/.test(path)))
    expect(text, path).toMatch(
      new RegExp(`^[!#] noisewave run ${json.run}.*\n. Serial: "\\\\u00c5\\\\n7"\n. SIMULATED`),
    );
  const again = await measure(lab, "readings/recipe.yaml");
  expect([again.simulated, again.tags, codesOf(again)]).toEqual([true, json.tags, codesOf(json)]);
  expect(again.results).toEqual(
    Object.fromEntries(
      Object.entries(json.results).map(([name, values]) => [name, values.map((x) => x && expect.closeTo(x, 6))]),
    ),
  );
});

test("an edited file counts and is named, and a simulated file makes another recipe's result simulated", async () => {
  const { cwd, lab, json } = await exported({ method: "cold-source", ...UHF });
  const path = join(cwd, "readings", "outputNoise.csv");
  const text = readFileSync(path, "utf8");
  writeFileSync(
    path,
    text.replace(/^(\d+),(.*)$/gm, (_, hertz, watts) => `${hertz},${2 * watts}`),
  );
  const doubled = await measure(lab, "readings/recipe.yaml");
  expect(doubled.results.outputK[0] / json.results.outputK[0]).toBeGreaterThan(2);
  expect(codesOf(doubled)).toContain("reading-edited");
  writeFileSync(path, text.replaceAll(",", ";"));
  await expect(measure(lab, "readings/recipe.yaml")).rejects.toThrow(/outputNoise.csv has the row/);

  writeFileSync(join(cwd, "out.csv"), "Frequency (MHz),Power (dBm/Hz)\n100,-150\n300,-150\n");
  writeFileSync(join(cwd, "own.csv"), "Frequency (MHz),Power (dBm/Hz)\n100,-170\n300,-170\n");
  const data = { dut: "readings/dut.s2p", outputNoise: "out.csv", receiverNoise: "own.csv" };
  expect((await measure(lab, { method: "cold-source", ambient: "296.5 K", data })).simulated).toBe(true);
});
