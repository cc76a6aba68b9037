import { expect, test } from "vitest";
import { scratchFolder, testLab } from "../../../test/lab.support.js";
import { QUICK, testConsole } from "./console.support.js";
import { planView } from "./plan-view.js";

const ORDER = { path: "a.yaml", text: `${QUICK}limits: [{ column: nfDb, max: 5 dB, to: 0.3 GHz }]`, bench: "virtual" };

test("a run waits for its operator, pauses, stops and resumes", async () => {
  const { api, until } = await testConsole();
  await api("start", ORDER);
  const first = await until("waiting");
  expect(first.run.simulated).toBe(true);
  expect((await api("live/view")).limits).toEqual([{ column: "nfDb", max: 5, toHz: 3e8 }]);
  await expect(api("start", ORDER)).rejects.toThrow(/in progress/);
  await expect(api("quit", {})).rejects.toThrow(/in progress/);

  await api("live/pause", {});
  await api("live/confirm", { prompt: first.prompt.id });
  expect((await until("paused", "waiting")).phase).toBe("paused");
  await api("live/proceed", {});
  const second = await until("waiting");
  await expect(api("live/confirm", { prompt: first.prompt.id })).rejects.toThrow(/no longer asked for/);

  await api("live/stop", {});
  expect((await until("stopped")).prompt).toBeUndefined();
  await api(`runs/${first.run.id}/resume`, {});
  expect((await until("waiting")).prompt.title).toBe(second.prompt.title);
  for (let state = await until("waiting"); state.phase !== "done"; state = await until("waiting", "done"))
    await api("live/confirm", { prompt: state.prompt.id });
  const { run, result, sources } = await api("runs/last");
  expect([run.id, run.status, result.verdict.outcome]).toEqual([first.run.id, "done", "pass"]);
  expect(sources.find(({ reading }) => reading === "receiverNoise").calibration).toBe(true);
});

test("closing the console leaves its run stopped, and so fit to resume", async () => {
  const folder = scratchFolder();
  const { api, until, served } = await testConsole(folder);
  await api("start", ORDER);
  await until("waiting");
  await served.close();
  expect((await testLab({ cwd: folder }).runs()).map(({ status }) => status)).toEqual(["stopped"]);
});

test("a port that is taken is named", async () => {
  const { url } = await testConsole();
  await expect(testConsole(undefined, { port: Number(url.port) })).rejects.toThrow(`port ${url.port}`);
});

test("a plan of 12,000 steps is sent as a few lines, with all its time and what each wiring changes", () => {
  const rewiring = (...links) => ({ wiring: { parts: {}, links }, instructions: [], seconds: 60 });
  const steps = Array.from({ length: 12_000 }, (_, i) => ({ title: `State ${i}`, seconds: 7 }));
  steps[0].rewiring = rewiring(["a.1", "b.1"], ["a.2", "b.2"]);
  steps[9000].rewiring = rewiring(["b.1", "a.1"], ["a.2", "c.1"]);
  const view = planView({ frequencyHz: new Float64Array(800), steps, seconds: 84_120 });
  expect(view.stages.map(({ first, count, seconds }) => [first, count, seconds])).toEqual([
    [0, 9000, 63_060],
    [9000, 3000, 21_060],
  ]);
  expect(view.stages[1].wiring.links.map(({ change }) => change)).toEqual(["kept", "new", "removed"]);
  expect(JSON.stringify(view).length).toBeLessThan(3000);
});
