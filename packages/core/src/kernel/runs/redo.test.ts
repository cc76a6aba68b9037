import { primary } from "@noisewave/core/kernel";
import { expect, test } from "vitest";
import { count, countStep, toyLab, toyMethod } from "../toy-lab.support.js";

/** b uses a, and c stands alone. The counter gives 1, 2, 3 …, so the sum's digits tell which takes count. */
const method = toyMethod({
  readings: { a: count(), b: primary(count()), c: count() },
  plan: (plan) => [
    { ...countStep(plan, "a"), support: true },
    { ...countStep(plan, "b"), uses: ["a"] },
    countStep(plan, "c"),
  ],
  analysis: (start) => start.stage("sum", ({ a, b, c }) => ({ sum: a.map((x, p) => 100 * x + 10 * b[p] + c[p]) })),
});
const sumOf = ({ result }) => result.columns.sum.values[0];
const takes = (readings = []) => readings.map(({ name, reading }) => `${name}=${reading.counts[0]}`);

test("a finished run stays as it is, and its second try replaces what depended on the reading", async () => {
  const { lab, run, options } = toyLab({ method });
  const first = await run().done;
  const second = await lab.redo("last", ["a"], options).done;
  expect([sumOf(second), second.run.parent, sumOf(await lab.show(first.run.id))]).toEqual([453, first.run.id, 123]);
  const third = await lab.show((await lab.redo("last", ["b"], options).done).run.id);
  expect([sumOf(third), takes(third.readings), takes(third.replaced)]).toEqual([
    463,
    ["c=3", "a=4", "b=6"],
    ["a=1", "b=2", "b=5"],
  ]);
  expect(sumOf(await lab.reanalyze(third.run.id).done)).toBe(463);
  const { lab: other } = toyLab({ method });
  await lab.copy(third.run.id, other);
  expect(takes((await other.show("last")).replaced)).toEqual(takes(third.replaced));
});

test("at a wiring prompt, the last step is done again, and a bad name changes nothing", async () => {
  const { run } = toyLab({ method });
  const asked = [];
  const answers = [];
  function connect({ wiring }, signal) {
    const turn = asked.push(wiring.note);
    if (turn !== 3 && turn !== 5) return Promise.resolve();
    answers.push(handle.redo(...(turn === 3 ? [] : ["d"])).catch(({ message }) => message));
    return signal.aborted ? Promise.reject(signal.reason) : expect.fail("The prompt goes on");
  }
  const handle = run({}, { operator: { connect } });
  expect(sumOf(await handle.done)).toBe(134);
  expect(asked).toEqual(["a", "b", "c", "b", "c", "c"]);
  expect(await Promise.all(answers)).toEqual([["b"], expect.stringContaining('has not measured a reading "d"')]);
  await expect(handle.redo("a")).rejects.toThrow("has left the bench");
});

test("a run that is stopped between the redo and the new take resumes with it, under its own ID", async () => {
  const { lab, run, options } = toyLab({ method });
  const handle = run();
  handle.events.subscribe(({ name }) => name === "b" && (handle.pause() ?? handle.redo("a").then(handle.stop)));
  await expect(handle.done).rejects.toThrow("stopped");
  const stopped = await lab.show("last");
  expect([takes(stopped.readings), takes(stopped.replaced)]).toEqual([[], ["a=1", "b=2"]]);
  const resumed = await lab.resume(undefined, options).done;
  expect([sumOf(resumed), resumed.run.id]).toEqual([345, stopped.run.id]);
});

test("a run that the bench has nothing to do for says so", async () => {
  const { run } = toyLab({ method });
  await run().done;
  const handle = run({ data: { b: "run:last", c: "run:last" } });
  const codes = [];
  handle.events.subscribe(({ warning }) => warning && codes.push(warning.code));
  expect([sumOf(await handle.done), codes]).toEqual([123, ["nothing-measured"]]);
});
