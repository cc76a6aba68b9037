import { InputError, RunStopped } from "@noisewave/core";
import { firstValueFrom, toArray } from "rxjs";
import { expect, test } from "vitest";
import { z } from "zod";
import { repository, testLab } from "../../../../../test/lab.support.js";
import { count, toyLab, toyMethod } from "../toy-lab.support.js";

const FROM_FILES = repository("reference", "cases", "coupler-free-textbook", "recipe.yaml");

const scattered = () =>
  count({ perturb: (block, { width, own }) => block.map((x, p) => x + own("count")[Math.floor(p / width)]) });

/** Each pass of the trials takes at least 25 ms. */
const slowMethod = (passes) =>
  toyMethod({
    readings: { a: scattered(), b: scattered() },
    analysis: (start) =>
      start.stage("sum", ({ a, b }, { errors }) => {
        if (errors) passes.push(Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 25));
        return { sum: a.map((x, p) => x + b[p]) };
      }),
  });

const LONG = { uncertainty: { trials: 50_000 }, limits: [{ column: "sum", max: 10 }] };

test("the values come first, then the trials' progress, and last the result with its intervals and verdict", async () => {
  const handle = toyLab({ method: slowMethod([]) }).run(LONG);
  const heard = [];
  handle.results.subscribe((result) => heard.push(result));
  handle.trials.subscribe((share) => heard.push(share));
  await handle.done;
  const [values, ...shares] = heard.slice(heard.findIndex((each) => each.awaitsIntervals));
  const complete = shares.pop();
  expect(values).toMatchObject({ complete: false, columns: { sum: { values: Float64Array.of(3, 3) } } });
  expect([values.columns.sum.u95, values.verdict]).toEqual([undefined, undefined]);
  expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  expect([shares[0], shares.some((share) => share > 0 && share < 1), shares.at(-1)]).toEqual([0, true, 1]);
  expect([complete.complete, complete.awaitsIntervals, complete.verdict.outcome]).toEqual([true, undefined, "pass"]);
  expect(complete.columns.sum.u95[0]).toBeCloseTo(1.96 * Math.SQRT2, 1);
});

test("a stop ends the trials within their one block, and a resume needs no instrument", async () => {
  const passes = [];
  const { lab, run, log } = toyLab({ method: slowMethod(passes) });
  const handle = run(LONG);
  handle.trials.subscribe(() => setTimeout(handle.stop));
  await expect(handle.done).rejects.toThrow(RunStopped);
  const stoppedAfter = passes.splice(0).length;
  log.length = 0;
  expect((await lab.resume().done).result.verdict.outcome).toBe("pass");
  expect(stoppedAfter).toBeLessThan(passes.length / 4);
  expect(log).toEqual([]);
});

test("a run from files that is stopped in its trials keeps its values, and resumes to the same result", async () => {
  const lab = testLab();
  const handle = lab.run(FROM_FILES);
  handle.trials.subscribe(handle.stop);
  await expect(handle.done).rejects.toThrow(RunStopped);
  const stopped = await lab.show("last");
  const resumed = await lab.resume().done;
  expect([stopped.run.status, stopped.result.awaitsIntervals, resumed.run.id]).toEqual([
    "stopped",
    true,
    stopped.run.id,
  ]);
  expect(stopped.result.columns.nfDb.values).toEqual(resumed.result.columns.nfDb.values);
  expect(resumed.result).toEqual((await lab.run(FROM_FILES).done).result);
});

test("without intervals, the values are the complete result", async () => {
  const results = await firstValueFrom(toyLab().run({ uncertainty: "off" }).results.pipe(toArray()));
  expect(results.filter(({ complete, awaitsIntervals }) => complete || awaitsIntervals)).toHaveLength(1);
});

function refusing() {
  throw new InputError("That will not do.");
}

test.each([
  ["in its files", { files: refusing }],
  ["in trials", { analysis: (start) => start.stage("sum", ({ a }, { errors }) => (errors ? refusing() : { sum: a })) }],
])("input that a method refuses only %s leaves no run", async (_, definition) => {
  const given = count({
    file: {
      schema: z.number(),
      load: async (x) => ({ kind: "count", frequencyHz: Float64Array.of(1), counts: Float64Array.of(x) }),
    },
  });
  const { lab } = toyLab({ method: toyMethod({ readings: { a: given, b: given }, ...definition }) });
  await expect(lab.run({ method: "toy", data: { a: 5, b: 6 } }).done).rejects.toThrow("That will not do.");
  expect(await lab.runs()).toEqual([]);
});

test("a budget lets timers run", async () => {
  const passes = [];
  const { lab, run } = toyLab({ method: slowMethod(passes) });
  await run({ uncertainty: { trials: 20_000 } }).done;
  passes.length = 0;
  const seen = new Set();
  const timer = setInterval(() => seen.add(passes.length));
  await lab.budget("last").finally(() => clearInterval(timer));
  expect([...seen].filter((done) => done > 0 && done < passes.length).length).toBeGreaterThan(3);
});
