import { runJson } from "@noisewave/core";
import { fromDb } from "@noisewave/rf";
import { expect, test } from "vitest";
import { errorsOf, measure, rms, testLab } from "./lab.support.js";
import { follow } from "./watched-bench.support.js";

const RECIPE = {
  method: "coupler-free",
  sweep: ["100 MHz", "300 MHz"],
  ambient: "measured",
  detectorTime: "1 s",
  uncertainty: "off",
};
const room = (ambient) => ({ virtual: { ambient, errors: "none" } });
const figures = ({ results }) => results.nfDb;
const near = (json, digits = 3) => figures(json).map((db) => expect.closeTo(db, digits));
async function roomsOf(lab, id) {
  const measured = (await lab.show(id)).readings.filter(({ origin }) => origin.source === "bench");
  return Object.fromEntries(measured.map(({ name, origin }) => [name, Math.round(origin.ambientK)]));
}
const reanalyze = async (lab, id, set) => runJson(await lab.reanalyze(id, set).done);

test("a measured room gives what the true one does when it is stated, and a wrong one does not", async () => {
  const lab = testLab();
  const recipe = { ...RECIPE, method: "y-factor" };
  const errorOf = async (ambient) =>
    rms(errorsOf(await measure(lab, { ...recipe, ambient }, room("320 K")), "uhf-two-port"));
  expect(await errorOf("measured")).toBeLessThan(0.03);
  expect(await errorOf("290 K")).toBeGreaterThan(0.1);
});

test("a resumed run and one that reuses a calibration keep each reading's own temperature", async () => {
  const lab = testLab();
  const first = follow(lab.run(RECIPE, { bench: room("300 K") }), ({ type, reading }) => {
    if (type === "step" && reading === "dut") first.handle.stop();
  });
  await expect(first.done).rejects.toThrow("stopped");
  const { run } = await lab.resume().done;
  expect(new Set(Object.values(await roomsOf(lab, run.id)))).toEqual(new Set([300]));

  const reused = await measure(lab, { ...RECIPE, reuse: "run:last" }, room("303 K"));
  const rooms = await roomsOf(lab, "last");
  expect([rooms.dut, new Set(Object.values(rooms))]).toEqual([303, new Set([300, 303])]);
  const stated = await measure(lab, { ...RECIPE, ambient: "303 K" }, room("303 K"));
  expect(figures(reused)).toEqual(near(stated, 1));
});

test("reanalyze keeps the measured room, or puts a stated one in its place, also in a run that is a reanalysis", async () => {
  const lab = testLab();
  const { run } = await lab.run(RECIPE, { bench: room("300 K") }).done;
  const measured = runJson(await lab.show(run.id));
  expect(figures(await reanalyze(lab, run.id, { "tags.again": "yes" }))).toEqual(near(measured, 9));
  const twice = await reanalyze(lab, "last", { ambient: "280 K" });
  expect(new Set(Object.values(await roomsOf(lab, "last")))).toEqual(new Set([280]));
  expect(figures(twice)).toEqual(near(await reanalyze(lab, run.id, { ambient: "280 K" }), 9));
  // Te = (T3 + T4)/G − Tloads, each output less its receiver's noise. Loads 20 K colder give ΔTe = 20 K·(1 − 2/G).
  const [gainDb] = measured.results.sdd21Db;
  const riseK = 290 * (fromDb(figures(twice)[0]) - fromDb(figures(measured)[0]));
  expect(riseK).toBeCloseTo(20 * (1 - 2 / fromDb(gainDb)), 1);
});

test("a room that nobody measured cannot be called measured afterwards, nor without a thermometer", async () => {
  const lab = testLab();
  await measure(lab, { ...RECIPE, ambient: "300 K" }, room("300 K"));
  await expect(reanalyze(lab, "last", { ambient: "measured" })).rejects.toThrow("cannot be measured afterwards");
  await expect(measure(lab, RECIPE, { virtual: { thermometer: "none" } })).rejects.toThrow("has no thermometer");
});
