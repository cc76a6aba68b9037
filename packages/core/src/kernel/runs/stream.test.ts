import { InputError } from "@noisewave/rf";
import { lastValueFrom, toArray } from "rxjs";
import { expect, test } from "vitest";
import { countStep, toyLab, toyMethod } from "../toy-lab.support.js";

const OFF = { uncertainty: "off" };
const sumsOf = async ({ results }) =>
  (await lastValueFrom(results.pipe(toArray()))).map(({ columns }) => columns.sum && [...columns.sum.values]);

test("a reading is stored, and through the stages, before the next step starts", async () => {
  const { run, log } = toyLab({
    method: toyMethod({
      analysis: (start) =>
        start
          .stage("first", ({ a }) => ({ double: log.push("first stage") && a.map((x) => 2 * x) }))
          .stage("second", ({ double, b }) => ({ sum: log.push("second stage") && double.map((x, p) => x + b[p]) })),
    }),
  });
  const handle = run(OFF);
  handle.events.subscribe(({ type, name }) => type === "reading" && log.push(`stored ${name}`));
  expect([...(await handle.done).result.columns.sum.values]).toEqual([4, 4]);
  expect(log.slice(0, 8)).toEqual(["safe", "wire a", "count", "stored a", "first stage", "safe", "wire b", "count"]);
  // Once as its reading arrives, and once in the final analysis.
  expect(log.filter((entry) => entry === "first stage")).toHaveLength(2);
});

test("a frequency that has all its readings is not analysed again while others arrive", async () => {
  const seen = [];
  const method = toyMethod({
    plan: (plan) => [0, 1, 2].flatMap((at) => [countStep(plan, "a", at), countStep(plan, "b", at)]),
    analysis: (start) =>
      start.stage("sum", ({ a, b }, { frequencyHz }) => ({
        sum: seen.push([...frequencyHz]) && a.map((x, p) => x + b[p]),
      })),
  });
  const sums = await sumsOf(toyLab({ method }).run({ ...OFF, sweep: ["1 Hz", "2 Hz", "3 Hz"] }));
  expect(sums).toContainEqual([3, 7, Number.NaN]);
  expect(sums.at(-1)).toEqual([3, 7, 11]);
  expect([...seen.slice(0, 2), seen.at(-1)]).toEqual([[1], [2], [1, 2, 3]]);
});

test.each([
  ["gives a stand-in", (_, { points }) => ({ sum: new Float64Array(points).fill(-1) })],
  ["refuses", (_, { refuse }) => refuse("no-b", "There is no b.")],
  [
    "throws",
    () => {
      throw new InputError("There is no b.");
    },
  ],
])("a stage that catches a reading's absence and %s is still made to wait", async (_, onMissing) => {
  const guarded = (values, context) => {
    try {
      return { sum: values.a.map((x, p) => x + values.b[p]) };
    } catch {
      return onMissing(values, context);
    }
  };
  const handle = toyLab({ method: toyMethod({ analysis: (start) => start.stage("sum", guarded) }) }).run(OFF);
  expect(new Set((await sumsOf(handle)).flat().filter(Boolean))).toEqual(new Set([3]));
  expect((await handle.done).result.warnings).toEqual([]);
});

test("a stage's error names it and its plugin, stops the bench, and keeps the reading", async () => {
  const method = toyMethod({ analysis: (start) => start.stage("careless", ({ a }) => a.nothing.here) });
  const { lab, run, log } = toyLab({ method });
  await expect(run().done).rejects.toThrow(
    /stage "careless" of the method toy, from the plugin toy-plugin, failed: Cannot read/,
  );
  expect(log).toEqual(["safe", "wire a", "count", "safe"]);
  const { run: record, readings } = await lab.show("last");
  expect([record.status, readings.length]).toEqual(["failed", 1]);
});

test("what an instrument cannot do is refused before the first step", async () => {
  const check = async (demand) => {
    throw new InputError(`No ${demand.ifBandwidthHz} Hz at ${demand.frequencyHz}.`);
  };
  const { run, log } = toyLab({ counter: { counting: { check } } });
  await expect(run().done).rejects.toThrow("No 7 Hz at 1,2.");
  expect(log).toEqual(["safe"]);
});

test("a failed safe state is stored, and comes first, until a resumed run reaches it", async () => {
  let broken = false;
  const safeState = async () => {
    if (broken) throw new Error("the relay is stuck");
  };
  const { lab, run, options } = toyLab({ counter: { safeState } });
  const handle = run();
  handle.events.subscribe(({ type }) => {
    broken ||= type === "reading";
  });
  await expect(handle.done).rejects.toThrow("stuck");
  const shown = await lab.show("last");
  expect(shown.run.unsafe).toEqual([expect.stringMatching(/counter could not be put in its safe state.*stuck/)]);
  expect(shown.result.warnings[0].code).toBe("not-safe");
  broken = false;
  expect((await lab.resume(undefined, options).done).run.unsafe).toBeUndefined();
});

test("a run is interrupted only once nobody holds it", async () => {
  const { lab, run } = toyLab();
  const during = [];
  const { run: record } = await run({}, { operator: { connect: async () => during.push(...(await lab.runs())) } }).done;
  expect(during.map(({ status, interrupted }) => [status, interrupted])).toEqual(Array(2).fill(["running", undefined]));
  await (await lab.store()).updateRun({ ...record, status: "running" });
  expect([(await lab.runs())[0].interrupted, (await lab.show("last")).run.interrupted]).toEqual([true, true]);
});

test("a plan past the limit on steps is refused", async () => {
  const method = toyMethod({ plan: (plan) => Array(200_001).fill(countStep(plan, "a")) });
  await expect(toyLab({ method }).run().done).rejects.toThrow(/200,001 steps, past the limit of 200,000/);
});
