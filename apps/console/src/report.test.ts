import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command, scratchFolder, testLab } from "../../../test/lab.support.js";
import { QUICK } from "./console.support.js";
import { renderReport } from "./report.js";

const RUN = ["run", "a.yaml", "--bench", "virtual", "--json", "--out", "out"];

test("--out and `report` write one file with all that a run rests on", async () => {
  const cwd = scratchFolder({ "a.yaml": `${QUICK}limits: [{ column: nfDb, max: 3 dB }]` });
  const { status, stdout } = await command(RUN, { cwd });
  const { results, bias } = JSON.parse(stdout);
  expect(status).toBe(3);
  const report = readFileSync(join(cwd, "out", "report.html"), "utf8");
  const { run } = await testLab({ cwd }).show("last");
  const expected = [
    "✕ Fail",
    "max 3 dB",
    `${results.nfDb[4].toFixed(3)} ± ${results.nfDbU95[4].toFixed(3)}`,
    "Radiometer noise",
    bias,
    "simulated instruments",
    run.instruments.vna.serial,
    "VNA calibration",
    "ambient: 296.5 K",
    `@noisewave/core ${run.versions["@noisewave/core"]}`,
  ];
  for (const text of expected) expect(report).toContain(text);
  expect(report).not.toMatch(/\b(src|href)="|@import|NaN/);

  expect((await command(["report", "last", "--out", "filed/copy.html"], { cwd })).status).toBe(0);
  expect(readFileSync(join(cwd, "filed", "copy.html"), "utf8")).toBe(report);
  expect((await command(["report", "last", "--out", "a.yaml"], { cwd })).status).toBe(2);
});

test("the CSV and the JSON are written though the report cannot be", async () => {
  const cwd = scratchFolder({ "a.yaml": QUICK });
  mkdirSync(join(cwd, "out", "report.html"), { recursive: true });
  const { status, stderr } = await command(RUN, { cwd });
  expect(status).toBe(0);
  expect(stderr).toMatch(/warning: .*report.html is not written/);
  expect(["results.csv", "results.json"].map((name) => existsSync(join(cwd, "out", name)))).toEqual([true, true]);
});

test("a run of one frequency has a report, also before it is finished", async () => {
  const lab = testLab();
  const recipe = { method: "coupler-free", sweep: ["300 MHz"], ambient: "296.5 K", uncertainty: "off" };
  const handle = lab.run(recipe, { bench: "virtual", operator: { connect: async () => handle.stop() } });
  await expect(handle.done).rejects.toThrow(/stopped/);
  expect(await renderReport(lab, "last")).toContain("This run is stopped");
  await lab.resume().done;
  const report = await renderReport(lab, "last");
  expect(report).toContain("The recipe turns uncertainty off.");
  expect(report).toContain('class="curve');
  expect(report).not.toMatch(/NaN|Infinity/);
});
