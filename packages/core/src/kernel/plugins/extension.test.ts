import {
  defineHook,
  defineInfluence,
  InstrumentError,
  primary,
  runJson,
  SERVICES,
  TOKENS,
  wrapService,
} from "@noisewave/core/kernel";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { count, toyLab, toyMethod } from "../toy-lab.support.js";

const shifted = (block, size, draws, width) => block.map((x, p) => x + size * draws[Math.floor(p / width)]);
const expectNear = (got, wanted) => expect(Math.abs(got / wanted - 1)).toBeLessThan(0.03);
const rowsOf = ({ contributions }) => Object.fromEntries(contributions.map(({ name, u95 }) => [name, u95]));

const miscount = defineInfluence({
  name: "miscount",
  label: "Miscounting",
  advice: "Count again.",
  sizes: { slips: { recipe: { key: "slips", schema: z.number() }, typical: 0.1 } },
  perturb: {
    count: (block, errors) => shifted(block, miscount.sizesIn(errors).slips, errors.own("slip"), errors.width),
  },
});

describe("an influence", () => {
  const idle = {
    name: "idle",
    label: "Idle",
    advice: "",
    sizes: { idle: { recipe: { key: "idle", schema: z.number() }, typical: 1 } },
  };
  const plugins = [{ name: "influences", influences: [miscount, idle] }];

  test("has a recipe key and a typical size, and reaches another plugin's readings", async () => {
    const { run } = toyLab({ plugins });
    const width = async (uncertainty) => (await run({ uncertainty }).done).result.columns.sum.u95[0];
    expectNear(await width({ trials: 20_000 }), 1.96 * Math.SQRT2 * 0.1);
    expectNear(await width({ trials: 20_000, slips: 0.3 }), 1.96 * Math.SQRT2 * 0.3);
    await expect(width({ slip: 1 })).rejects.toThrow('Did you mean "slips"?');
  });

  test("whose key moves nothing warns", async () => {
    const { warnings } = (await toyLab({ plugins }).run({ uncertainty: { slips: 0.3, idle: 2 } }).done).result;
    expect(warnings).toEqual([{ code: "uncertainty-unused", message: expect.stringContaining("uncertainty.idle") }]);
  });

  test("has its own row, and a draw that no size scales is in no row but its own", async () => {
    const perturb = (block, { own, width }) => shifted(block, 0.5, own("wobble"), width);
    const { lab, run } = toyLab({
      plugins,
      method: toyMethod({ readings: { a: count({ perturb }), b: primary(count()) } }),
    });
    const { result } = await run({ uncertainty: { trials: 20_000 } }).done;
    const budget = await lab.budget("last");
    expect(Object.keys(rowsOf(budget))).toEqual(["other", "miscount"]);
    expectNear(rowsOf(budget).other, 1.96 * 0.5);
    expectNear(rowsOf(budget).miscount, 1.96 * Math.SQRT2 * 0.1);
    expectNear(budget.u95, result.columns.sum.u95[0]);
  });

  test("gives each of the user's terms a row, and the interval is about the value when the error has a mean", async () => {
    const squares = defineInfluence({
      name: "square",
      label: "Squares",
      advice: "",
      sizes: {},
      terms: { key: "squares", schema: z.number() },
    });
    const sum = ({ a }, { errors }) => ({
      sum: Object.entries(errors ? squares.sizesIn(errors) : {}).reduce(
        (block, [name, size]) =>
          shifted(
            block,
            size,
            errors.shared(name).map((x) => x * x),
            errors.width,
          ),
        a,
      ),
    });
    const method = toyMethod({ analysis: (start) => start.stage("sum", sum) });
    const { lab, run } = toyLab({ method, plugins: [{ name: "squares", influences: [squares] }] });
    const { result } = await run({ uncertainty: { trials: 40_000, squares: { cable: 0.1 } } }).done;
    // The 95th percentile of χ² with one degree of freedom. Half the trials' span would be 2.51.
    expectNear(result.columns.sum.u95[0], 0.1 * 3.841);
    expect((await lab.budget("last")).contributions.map(({ label }) => label)).toEqual(["Squares: cable"]);
  });

  test("does not reach what a survey found across the band", async () => {
    const analysis = (start) =>
      start
        .survey("neighbours", ({ a }, { frequencyHz }) => ({ ahead: [a.map((x, p) => x * (frequencyHz[p + 1] ?? 0))] }))
        .stage("sum", ({ ahead, b }) => ({ sum: b.map((x, p) => x * ahead[0][p]) }));
    const { run } = toyLab({ plugins, method: toyMethod({ analysis }) });
    const { values, u95 } = (await run({ sweep: ["1 Hz", "2 Hz", "3 Hz"], uncertainty: { trials: 20_000 } }).done)
      .result.columns.sum;
    expect([...values, u95[2]]).toEqual([4, 6, 0, 0]);
    expectNear(u95[1], 3 * 1.96 * 0.1);
  });
});

describe("a headline column that is a series", () => {
  const method = toyMethod({ analysis: (start) => start.stage("each", ({ a, b }) => ({ sum: [a, b] })) });
  const setUp = () => toyLab({ method, plugins: [{ name: "influences", influences: [miscount] }] });

  test("has intervals and a budget", async () => {
    const { lab, run } = setUp();
    const { results } = runJson(await run({ uncertainty: { trials: 20_000 } }).done);
    for (const name of ["sum1U95", "sum2U95"]) expectNear(results[name][0], 0.196);
    const budgets = [await lab.budget("last"), await lab.budget("last", "sum"), await lab.budget("last", "sum2")];
    expect(budgets.map(({ column }) => column)).toEqual(["sum1", "sum1", "sum2"]);
  });

  test.each([
    ["sum", 1.5, "fail"],
    ["sum", 2.5, "pass"],
    ["sum1", 1.5, "pass"],
    ["sumU95", 0.1, "fail"],
    ["sum2U95", 0.3, "pass"],
  ])("with %s at most %f is a %s", async (column, max, outcome) => {
    expect((await setUp().run({ limits: [{ column, max }] }).done).result.verdict.outcome).toBe(outcome);
  });
});

test("a doubtful point never passes, by either rule, but can fail", async () => {
  const doubting = ({ b }, { warn }) => warn("odd", "Odd.", (p) => p === 1, { doubtful: true }) ?? { sum: b };
  const { run } = toyLab({ method: toyMethod({ analysis: (start) => start.stage("sum", doubting) }) });
  const outcome = async (limit, acceptance) =>
    (await run({ limits: [{ column: "sum", ...limit }], acceptance }).done).result.verdict.outcome;
  expect(await outcome({ max: 99 })).toBe("inconclusive");
  expect(await outcome({ max: 99 }, "simple")).toBe("inconclusive");
  expect(await outcome({ max: 99, to: "1 Hz" })).toBe("pass");
  expect(await outcome({ max: 0, from: "2 Hz" })).toBe("fail");
});

describe("hooks", () => {
  const logging = (name, log, more = {}) =>
    defineHook({
      name,
      beforeRewiring: async () => void log().push(`${name} unwire`),
      beforeStep: async ({ reading }) => void log().push(`${name} before ${reading}`),
      afterStep: async () => log().push(`${name} after`) && { conditions: [{ name, value: 1, unit: "" }] },
      finish: async () => void log().push(`${name} finish`),
      ...more,
    });

  test("go round each step like nested brackets, and what they note is stored", async () => {
    const hooks = ["outer", "inner"].map((name) => logging(name, () => log));
    const { lab, run, log } = toyLab({ plugins: [{ name: "hooks", hooks }] });
    await run().done;
    const step = (name) =>
      `inner unwire, outer unwire, safe, wire ${name}, outer before ${name}, inner before ${name}, count, inner after, outer after`;
    expect(log.join(", ")).toBe(`${step("a")}, ${step("b")}, inner finish, outer finish, safe`);
    expect((await lab.show("last")).readings[0].origin.conditions.map(({ name }) => name)).toEqual(["outer", "inner"]);
  });

  test("bring recipe keys, which yield to a method's own", async () => {
    const seen = [];
    const hook = defineHook({
      name: "fan",
      options: { fan: z.number().optional() },
      finish: async ({ options }) => void seen.push(options.fan),
    });
    const plugins = [{ name: "hooks", hooks: [hook] }];
    await toyLab({ plugins }).run({ fan: 3 }).done;
    await toyLab({ plugins, method: toyMethod({ options: { fan: z.string() } }) }).run({ fan: "mine" }).done;
    expect(seen).toEqual([3, undefined]);
  });

  test("finish after a stop, and a failure there counts as not safe", async () => {
    const finish = async ({ signal }) => {
      signal.throwIfAborted();
      throw new Error("the fan still turns");
    };
    const { lab, run, log } = toyLab({ plugins: [{ name: "hooks", hooks: [logging("fan", () => log, { finish })] }] });
    const handle = run();
    handle.events.subscribe(({ type }) => type === "reading" && handle.stop());
    await expect(handle.done).rejects.toThrow("stopped");
    expect((await lab.show("last")).run.unsafe).toEqual([expect.stringMatching(/hook fan.*plugin hooks.*still turns/)]);
    expect(log.at(-1)).toBe("safe");
  });
});

describe("through `register`, a plugin", () => {
  test("replaces a service, for its runs alone", async () => {
    const register = (container) => container.register(SERVICES.clock, { useValue: { now: () => 0 } });
    const takenAt = async ({ lab, run }) =>
      run().done.then(async () => (await lab.show("last")).readings[0].origin.takenAt);
    expect(await takenAt(toyLab({ plugins: [{ name: "epoch", register }] }))).toBe("1970-01-01T00:00:00.000Z");
    expect(await takenAt(toyLab())).not.toMatch(/^1970/);
  });

  test("wraps one, also round another's replacement", async () => {
    const retry = { attempts: 2, waitSeconds: () => 0 };
    const plugins = [
      {
        name: "wrap",
        register: (container) =>
          wrapService(container, "retry", (inner) => ({ ...inner, attempts: inner.attempts + 5 })),
      },
      { name: "replace", register: (container) => container.register(SERVICES.retry, { useValue: retry }) },
    ];
    const next = () => Promise.reject(new InstrumentError("no answer"));
    await expect(toyLab({ plugins, counter: { counting: { next } } }).run().done).rejects.toThrow("It failed 7 times.");
  });

  test("uses one", async () => {
    const stored = [];
    const register = (container) => {
      const finish = async () => void stored.push(...(await container.resolve(SERVICES.store).listRuns()));
      container.register(TOKENS.hooks, { useValue: { name: "look", finish } });
    };
    const { run } = await toyLab({ plugins: [{ name: "onlooker", register }] }).run().done;
    expect(stored.map(({ id }) => id)).toEqual([run.id]);
  });
});
