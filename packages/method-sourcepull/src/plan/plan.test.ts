import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { networkOf, plus, power, refusedRun, times } from "../../../../test/edited-case.support.js";
import { measure, repository, scratchFolder, testLab } from "../../../../test/lab.support.js";
import { gammasOf, pullRecipe } from "../pull.support.js";
import { inTravelOrder, travelOf } from "../tuner/travel.js";

const reflections = (...list) => list.map(([magnitude, angle]) => ({ magnitude, angle: `${angle} deg` }));
const positions = (...list) => list.map(([carriage, probe]) => ({ carriage, probe }));

describe("refused before the first move", () => {
  test.each([
    [{ strategy: undefined }, /must choose a `strategy`/],
    [{ states: 3 }, /fewer than four distinct states/],
    [{ maxGamma: 0.01 }, /too close together/],
    [{ states: reflections([0, 0], [0, 90], [0.5, 0], [0.5, 90], [0.5, 450]) }, /fewer than four distinct states/],
    [{ states: reflections([0.5, 0], [0.5, 70], [0.5, 140], [0.5, 210], [0.5, 280]) }, /lie on one circle/],
    [{ states: positions([0, 0], [500, 0], [0, 4000], [900, 4000]) }, /fewer than four distinct states/],
    [{ states: positions([0, 4000], [500, 4000], [1000, 4000], [1500, 4000]) }, /one probe depth.*one circle/],
    [{ states: positions([0, 0], [9, 2000], [9, 4000], [9, 5000], [9, 6000]) }, /one carriage position.*one circle/],
    [{ states: positions([0, 0], [0, 4000], [900, 4000], [9000, 4000]) }, /State 4 is beyond the tuner's limits/],
    [{ sweep: ["100 MHz", "200 MHz"] }, /tuner covers 800 MHz to 18 GHz/],
  ])("%o", async (keys, reason) => {
    const { taken, error } = await refusedRun(pullRecipe(keys), "virtual");
    expect(error.message).toMatch(reason);
    expect(taken.filter((name) => name !== "tunerCharacterisation.description")).toEqual([]);
  });
});

test("positions that turn out alike are refused before any noise is read", async () => {
  const states = positions([0, 0], [0, 4000], [900, 4000], [901, 4001]);
  const { taken, error } = await refusedRun(pullRecipe({ states }), "virtual");
  expect(error.message).toMatch(/As this tuner presents.*fewer than four/);
  expect(taken.join()).not.toMatch(/Noise|sourcePower/);
});

test("a reflection out of the tuner's reach is refused", async () => {
  const states = reflections([0, 0], [0.5, 0], [0.5, 120], [0.95, 240]);
  expect((await refusedRun(pullRecipe({ states }), "virtual")).error.message).toMatch(/cannot reach state 4/);
});

test("a dry run shows the thesis's four passes, each starting where the last one ended", async () => {
  const recipe = pullRecipe({ strategy: "per-frequency", states: 15, cascade: "measured" });
  const steps = (await testLab().plan(recipe, { bench: "virtual" })).steps.filter(({ at }) => at !== undefined);
  expect([...new Set(steps.map(({ reading }) => reading.split(".")[2]))]).toEqual([
    "tuner",
    "cascade",
    "receiverNoise",
    "outputNoise",
  ]);
  expect([steps.length, steps.filter(({ seconds }) => seconds > 7).length]).toEqual([180, 177]);
});

test("a per-frequency plan of 100,001 points is refused, and a swept one is not", async () => {
  const sweep = { start: "2 GHz", stop: "3 GHz", points: 100_001 };
  const plan = (strategy) => testLab().plan(pullRecipe({ sweep, strategy, states: 15 }), { bench: "virtual" });
  await expect(plan("per-frequency")).rejects.toThrow(/past the limit of 200,000. Use `strategy: swept`/);
  expect((await plan("swept")).steps.length).toBeLessThan(100);
});

test("the order of the moves is within 3 % of the shortest", () => {
  const orders = (stops) =>
    stops.length < 2
      ? [stops]
      : stops.flatMap((stop, i) => orders(stops.toSpliced(i, 1)).map((rest) => [stop, ...rest]));
  const home = { carriage: 0, probe: 0 };
  for (let seed = 1; seed <= 5; seed++) {
    const stops = positions(
      ...[1, 2, 3, 4, 5, 6, 7].map((k) => [(k * k * seed * 1237) % 3000, (k * seed * 2711) % 6000]),
    );
    const route = inTravelOrder(home, stops);
    expect(new Set(route)).toEqual(new Set(stops));
    expect(travelOf(home, route)).toBeLessThan(1.03 * Math.min(...orders(stops).map((order) => travelOf(home, order))));
  }
});

describe.each([
  ["differential", -1],
  ["common", 1],
])("with feedback in the %s mode", (_, sign) => {
  /** One mode of a block of the 4-port, whose rows and columns start there. */
  const modeOf = (s, row, col) =>
    [
      [0, 0, 1],
      [0, 1, sign],
      [1, 0, sign],
      [1, 1, 1],
    ]
      .map(([r, c, k]) => times([k / 2, 0], s[row + r][col + c]))
      .reduce(plus);

  /** s-band with S21 = 4 and S12 = 0.35 in that mode. */
  function unstableBench() {
    const points = networkOf(repository("reference", "amplifiers", "s-band.s4p"));
    for (const { s } of points) {
      for (const [row, col, wanted] of [
        [2, 0, 4],
        [0, 2, 0.35],
      ]) {
        const change = plus([wanted, 0], times([-1, 0], modeOf(s, row, col)));
        for (const r of [0, 1])
          for (const c of [0, 1])
            s[row + r][col + c] = plus(s[row + r][col + c], times([(r === c ? 1 : sign) / 2, 0], change));
      }
    }
    const file = join(scratchFolder(), "unstable.s4p");
    writeFileSync(
      file,
      [
        "# Hz S RI R 50",
        ...points.map(({ hertz, s }) => `${hertz} ${s.map((row) => row.flat().join(" ")).join("\n")}`),
      ].join("\n"),
    );
    /** |S22 + S21·S12·Γ/(1 − S11·Γ)|. */
    function outputReflection(gamma, p) {
      const { s } = points[20 * p];
      const loop = plus([1, 0], times([-1, 0], times(modeOf(s, 0, 0), gamma)));
      return Math.sqrt(power(plus(times(modeOf(s, 2, 2), loop), times([1.4, 0], gamma))) / power(loop));
    }
    return {
      bench: { virtual: { dut: { s: file, noise: repository("reference", "amplifiers", "s-band.noise.csv") } } },
      outputReflection,
    };
  }

  test("chosen and refining states keep out of the unstable region", async () => {
    const { bench, outputReflection } = unstableBench();
    const got = await measure(testLab(), pullRecipe({ refine: 2 }), bench);
    const reflected = [0, 1, 2].flatMap((p) => gammasOf(got, p).map((gamma) => outputReflection(gamma, p)));
    expect(reflected).toHaveLength(27);
    expect(Math.max(...reflected)).toBeLessThan(1);
    expect(Math.max(...reflected)).toBeGreaterThan(0.75);
  });

  test("a listed state in it is refused before the amplifier is on the tuner", async () => {
    const states = positions([0, 0], [0, 6500], [600, 6500], [1200, 6500], [1800, 6500]);
    const { taken, error } = await refusedRun(pullRecipe({ states }), unstableBench().bench);
    expect(error.message).toMatch(/State \d is in or next to the amplifier's unstable region/);
    expect(taken.join()).not.toContain("states.");
  });
});
