// fixtures/data keeps a store of each format, as the release that had it wrote it. Never make one again: add the next.
import { copyFileSync, cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { runJson } from "@noisewave/core";
import { expect, test } from "vitest";
import { errorsOf, repository, scratchFolder, testLab } from "./lab.support.js";

const Y_FACTOR = JSON.parse(readFileSync(repository("reference/cases/y-factor/expected.json"), "utf8")).results;

/** Within 0.03 dB of ngspice's figure plus the coupler-free method's bias. */
const expectAmplifier = (outcome) => {
  const errors = errorsOf(runJson(outcome), "uhf-high-cmrr");
  expect(errors.map((error) => Math.abs(error - 0.07) < 0.03)).toEqual([true, true, true]);
};

test("a store of format 1 opens whole, and its runs can be analysed again and resumed", async () => {
  const cwd = scratchFolder();
  copyFileSync(repository("test/fixtures/data/format-1.db"), join(cwd, "runs.db"));
  const lab = testLab({ cwd, store: "runs.db" });
  const [stopped, live, fromFiles] = await Promise.all((await lab.runs()).map(({ id }) => lab.show(id)));
  expect([stopped, live, fromFiles].map(({ run, readings }) => [run.status, readings.length])).toEqual([
    ["stopped", 8],
    ["done", 9],
    ["done", 3],
  ]);

  expect(runJson(fromFiles)).toMatchObject({ tags: { serial: "0042", lot: "A7" }, verdict: { outcome: "pass" } });
  for (const outcome of [fromFiles, await lab.reanalyze(fromFiles.run.id).done]) {
    for (const [p, nfDb] of Y_FACTOR.nfDb.entries())
      expect(Math.abs(outcome.result.columns.nfDb.values[p] - nfDb)).toBeLessThan(0.01);
  }

  expect(live.run.instruments.vna.model).toMatch(/^ZVA/);
  expectAmplifier(live);
  expectAmplifier(await lab.reanalyze(live.run.id).done);
  expectAmplifier(await lab.resume(stopped.run.id).done);
});

// Each was stopped in mid-plan. The folder holds what the simulated instruments kept: cal groups and the sensor's zero.
test.each([
  ["coupler", "uhf-high-cmrr", "nfDb"],
  ["correlation", "uhf-high-cmrr", "nfDb"],
  ["cold-source", "uhf-two-port", "nfDb"],
  ["y-factor", "uhf-two-port", "nfDb"],
  ["two-coupler", "uhf-high-cmrr", "nfDb"],
  ["sourcepull", "s-band", "nfMinDb"],
  ["sourcepull-two-port", "s-band-two-port", "nfMinDb"],
])("an unfinished %s run of format 1 resumes, and keeps its readings", async (method, amplifier, column) => {
  const cwd = scratchFolder();
  copyFileSync(repository("test/fixtures/data/format-1-unfinished.db"), join(cwd, "runs.db"));
  cpSync(repository("test/fixtures/data/format-1-unfinished-bench"), join(cwd, "runs.db-bench"), { recursive: true });
  const lab = testLab({ cwd, store: "runs.db" });
  const [{ id }] = await lab.runs({ method });
  const { readings } = await lab.show(id);
  const errors = errorsOf(runJson(await lab.resume(id).done), amplifier, column);
  expect(errors.map((error) => Math.abs(error) < 0.08)).toEqual([true, true]);
  expect((await lab.show(id)).readings.slice(0, readings.length)).toEqual(readings);
});
