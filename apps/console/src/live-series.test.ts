import { expect, test } from "vitest";
import { scratchFolder, startCommand, testLab } from "../../../test/lab.support.js";
import { consoleClient, LOT_FILES, testConsole } from "./console.support.js";
import { renderFamilyReport, renderLotReport, renderReport } from "./report.js";

const ORDER = { path: "a.yaml", text: LOT_FILES["a.yaml"], bench: "bench.yaml" };

/** Confirms wirings until the series asks or ends, or is at the unit `upTo`. */
async function attend({ api, until }, upTo = "") {
  for (;;) {
    const state = await until("waiting", "asking", "done");
    if (state.phase !== "waiting" || state.series?.member.serial === upTo) return state;
    await api("live/confirm", { prompt: state.prompt.id });
  }
}

const verdictsOf = ({ units }) => units.map(({ serial, verdict, repeats }) => `${serial} ${verdict} ${repeats}`);

test("a listed lot skips and repeats units, and goes on in another console", async () => {
  const folder = scratchFolder(LOT_FILES);
  const first = await testConsole(folder);
  const order = { ...ORDER, lot: "L/7" };
  expect((await first.api("check", { ...order, serials: ["A1", "A1"] })).problem).toMatch(/listed twice/);
  await first.api("start", { ...order, serials: ["A1", "A2", "A3", "A4", "A5"] });
  await attend(first, "A2");
  await expect(first.api("live/skip", { serial: "A1" })).rejects.toThrow(/not being measured/);
  await first.api("live/skip", { serial: "A2" });
  const { question } = (await attend(first)).series;
  expect(question.kind).toBe("missed");
  await expect(first.api("start", ORDER)).rejects.toThrow(/in progress/);
  await first.api("live/answer", { question: question.id, answer: "repeat" });
  const again = (await attend(first)).series.question;
  await expect(first.api("live/answer", { question: question.id, answer: "next" })).rejects.toThrow(/no longer open/);
  await first.api("live/answer", { question: again.id, answer: "next" });
  await attend(first, "A4");
  await first.served.close();

  const second = await testConsole(folder);
  await second.api("runs/last/resume", {});
  await attend(second);
  const lot = await second.api("lots/L%2F7");
  expect(verdictsOf(lot)).toEqual(["A1 pass 0", "A2 null 0", "A3 fail 1", "A4 pass 0", "A5 pass 0"]);
  expect(lot.yield).toBe(0.75);
  await second.api("lots/L%2F7/measure", { serials: ["A2"] });
  await attend(second);
  expect((await second.api("lots/L%2F7")).yield).toBe(0.8);
  expect(await second.api("lots")).toMatchObject([{ lot: "L/7", units: 5 }]);
  expect(await renderLotReport(testLab({ cwd: folder }), "L/7")).toMatch(
    /80\.0 %.*guard band.*Cpk.*Histogram of 5 units/s,
  );
});

test("a recipe that lists voltages is swept, and a reading of a finished run is redone as a new run", async () => {
  const folder = scratchFolder(LOT_FILES);
  const served = await testConsole(folder);
  const text = `${ORDER.text}tags: { operator: Night shift }
supplies: [{ name: drain, voltage: [3 V, 5 V], currentLimit: 100 mA }]`;
  await served.api("start", { ...ORDER, text });
  const { run } = await attend(served);
  const family = await served.api(`runs/${run.id}/family`);
  expect([family.members.map(({ conditions }) => conditions.drain), family.left]).toEqual([["3 V", "5 V"], 0]);

  await served.api(`runs/${run.id}/redo`, { readings: ["measurement"] });
  const redone = (await attend(served)).run.id;
  const { takes } = await served.api(`runs/${redone}/readings/measurement`);
  const [old] = (await served.api(`runs/${run.id}/readings/measurement`)).takes;
  expect(takes.map(({ replaced }) => replaced)).toEqual([false, true]);
  expect(takes[1]).toEqual({ ...old, replaced: true });
  expect(Date.parse(takes[0].takenAt)).toBeGreaterThan(Date.parse(old.takenAt));

  const lab = testLab({ cwd: folder });
  expect(await renderReport(lab, redone)).toMatch(/Night shift.*Room.*296\.5 K, stated.*Drain.*set to 5 V/s);
  expect(await renderFamilyReport(lab, redone)).toMatch(/drain 3 V.*Noise figure at 300 MHz/s);
});

test("`run --console` follows a sweep, and writes its family's report", async () => {
  const cwd = scratchFolder({ "a.yaml": `${ORDER.text}conditions: { temperature: [25 °C, 85 °C] }` });
  const args = ["run", "a.yaml", "--bench", "virtual", "--console", "--port", "0", "--json", "--out", "out"];
  const { waitFor, ended } = startCommand(args, { cwd });
  const [, url] = await waitFor(/The console is at (\S+)\n/);
  const client = consoleClient(url);
  await attend(client);
  await waitFor(/Wrote out.family-.*html[\s\S]*The console shows the result/);
  await client.api("quit", {});
  const { status, stdout } = await ended;
  expect([status, JSON.parse(stdout).runs.map(({ tags }) => tags.temperature)]).toEqual([0, ["25 °C", "85 °C"]]);
});

test("the overlay of a long lot keeps the worst and the best unit, and the figures are of all", async () => {
  const folder = scratchFolder(LOT_FILES);
  const lab = testLab({ cwd: folder });
  const { run, result } = await lab.run("a.yaml", { bench: "virtual" }).done;
  const store = await lab.store();
  for (let n = 0; n < 130; n++) {
    const nfDb = { ...result.columns.nfDb, values: new Float64Array(3).fill(((n * 7) % 130) / 100) };
    const unit = { ...run, id: `unit-${n}`, tags: { lot: "L7", serial: `A${n}` } };
    await store.addRun({ run: unit, readings: [], result: { ...result, columns: { nfDb } } });
  }
  const [{ curves, allCurves, mean }] = (await (await testConsole(folder)).api("lots/L7")).limits;
  const drawn = curves.map(({ values }) => values[0]);
  expect([allCurves, Math.min(...drawn), Math.max(...drawn)]).toEqual([130, 0, 1.29]);
  expect(drawn.length).toBeLessThanOrEqual(60);
  expect(mean).toBeCloseTo(1.29 / 2, 12);
});
