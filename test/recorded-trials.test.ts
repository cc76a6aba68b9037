// Recorded trials against their plain twin, the batches, which run the stages' own code in every trial.
import { defineInfluence, defineMethod, definePlugin, flagged, primary, readingOf } from "@noisewave/core";
import { fuseReal, pointwise, productOf } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
import { z } from "../packages/core/node_modules/zod/index.js";
import { repository, testLab } from "./lab.support.js";

/** The trials of the short passes that check the input and the recording. */
const FEW = 4;

/** A lab that notes the trials of each pass. A recording's pass has all, and with `refuse` it fails. */
function watchedLab(plugins = []) {
  const state = { passes: [], refuse: false };
  function ambient(kelvin, { trials, width }) {
    if (state.refuse && width === 1 && trials > FEW) throw new Error("Not at one frequency.");
    if (trials > FEW) state.passes.push(trials);
    return kelvin;
  }
  const watch = defineInfluence({ name: "watch", label: "Watch", advice: "None.", sizes: {}, perturb: { ambient } });
  const lab = testLab({ plugins: [definePlugin({ name: "watch", influences: [watch] }), ...plugins], threads: 1 });
  /** With just enough trials for a recording. */
  return async function bothWays(recipe, bench, sizes = {}) {
    const { run, result } = await lab.run(recipe, { bench }).done;
    const trials = Math.ceil(30_000 / result.frequencyHz.length);
    const analysed = [];
    for (const refuse of [false, true]) {
      Object.assign(state, { passes: [], refuse });
      const { result } = await lab.reanalyze(run.id, { uncertainty: { trials, ...sizes } }).done;
      analysed.push({ ...result, wasRecorded: `${state.passes}` === `${trials}` });
    }
    return analysed;
  };
}

function expectSameIntervals([recorded, batched], wasRecorded = true) {
  expect([recorded.wasRecorded, batched.wasRecorded]).toEqual([wasRecorded, false]);
  expect([recorded.warnings, recorded.uncertainty]).toEqual([batched.warnings, batched.uncertainty]);
  const columns = Object.entries(batched.columns).filter(([, { u95 }]) => u95);
  expect(columns.some(([, { u95 }]) => u95[0] > 0)).toBe(true);
  for (const [name, { u95 }] of columns) {
    const got = recorded.columns[name].u95;
    const differs = (x, p) => !Object.is(x, got[p]) && !(Math.abs(x - got[p]) <= 1e-7 * x);
    expect([...u95].filter(differs), name).toEqual([]);
  }
}

/** Each method, with fixtures and without, and each kind of reading. */
const CASES = [
  "cold-source-fixtures",
  "coupler-fixtures",
  "coupler-perfect-hybrid",
  "coupler-free-infinite-cmrr",
  "coupler-free-mismatched",
  "noise-fit-fixtures",
  "noise-matrix-three-port",
  "sourcepull-couplers-y-factor",
  "sourcepull-fixtures",
  "sourcepull-transistors",
  "terminations-receiver",
  "terminations-two-port",
  "three-port-single-in",
  "three-port-single-out",
  "two-coupler-balanced",
  "two-coupler-mismatched",
  "two-coupler-no-vna",
  "y-factor-fixtures",
];

test.each(CASES)("the case %s is recorded, with the batches' intervals", async (name) => {
  expectSameIntervals(await watchedLab()(repository("reference", "cases", name, "recipe.yaml")));
});

const UHF = { start: "100 MHz", stop: "500 MHz", points: 6 };
const S_BAND = { start: "2 GHz", stop: "3 GHz", points: 6 };
const PULL = { sweep: S_BAND, strategy: "swept", states: 6 };

test.each([
  ["coupler", "uhf-noisy-tail", { repeatReceivers: true, data: { receiverAdapter: { delay: "60 ps" } } }],
  ["correlation", "uhf-noisy-tail", { crossOutputs: false }],
  ["cold-source", "uhf-two-port", { receiverCalibration: "noise-source" }],
  ["y-factor", "uhf-two-port", {}],
  ["noise-matrix", "uhf-noisy-tail", { data: { targetSource: "200 ohm" } }],
  ["sourcepull", "s-band", { ...PULL, correlation: "measured" }],
  ["sourcepull", "s-band", { sweep: S_BAND, sources: "switch", data: { targetSource: "200 ohm" } }],
])("so is %s on the simulated bench, with %s and %j", async (method, dut, keys) => {
  const recipe = { method, sweep: UHF, ambient: "296.5 K", uncertainty: "off", ...keys };
  const sizes = { extra: { cables: "0.02 dB" } };
  expectSameIntervals(await watchedLab()(recipe, { virtual: { dut, errors: "realistic" } }, sizes));
});

describe("a plugin's method", () => {
  const scattered = fuseReal((x, draw) => x.times(draw.scaled(0.1).plus(1)));

  /** `level` is √f with an error of 10 %. `more` gives the rest of its block. */
  function pluginWith(stage, more) {
    const kind = {
      kind: "level",
      file: {
        schema: z.number(),
        load: async (points) => ({ kind: "level", frequencyHz: new Float64Array(points).map((_, p) => p + 1) }),
      },
      block: (_, { frequencyHz }) => ({ level: frequencyHz.map(Math.sqrt), ...more(frequencyHz) }),
      perturb: (block, { own }) => ({ ...block, level: scattered(block.level, { perTrial: own("level") }) }),
    };
    const method = defineMethod({
      name: "mine",
      about: "Mine",
      usesAmbient: false,
      readings: { given: primary(readingOf("a level", kind)) },
      columns: { twice: { label: "Twice", unit: "" } },
      analysis: (start) => start.stage("twice", ({ given }, context) => ({ twice: stage(given, context) })),
    });
    return definePlugin({ name: "mine", methods: [method] });
  }

  function discardingHigh({ level }, { frequencyHz, discard }) {
    discard("high", "Too high.", flagged(isHigh(level, frequencyHz)));
    return productOf(level, 2);
  }
  const isHigh = fuseReal((level, hertz) => level.over(hertz.root().scaled(1.25)));

  function catching({ level }) {
    try {
      return level.map((x) => 2 * x);
    } catch {
      return productOf(level, 2);
    }
  }

  /** No frequency that the recording is checked at has a flag. */
  const withList = (frequencyHz) => ({ list: [...frequencyHz].map((hertz) => Number(hertz === 10)) });
  const fromList = ({ level, list }, { points }) =>
    productOf(
      level,
      pointwise(points, (p) => 2 + (list[p] ?? 0)),
    );
  const byCount = ({ level }, { errors }) => productOf(level, errors?.width === 1 ? 3 : 2);

  test.each([
    ["of formulas is recorded", ({ level }) => productOf(level, 2), true],
    ["that discards flagged trials is recorded", discardingHigh, true],
    ["with a loop of its own runs in batches", ({ level }) => level.map((x) => 2 * x), false],
    ["that catches the recording's refusal runs in batches", catching, false],
    ["that keeps readings in a list runs in batches", fromList, false, withList],
    ["that depends on its count of points runs in batches", byCount, false],
  ])("%s", async (_, stage, wasRecorded, more = () => ({})) => {
    const both = await watchedLab([pluginWith(stage, more)])({ method: "mine", data: { given: 16 } });
    expectSameIntervals(both, wasRecorded);
    expect(both[0].columns.twice.u95[15] / (2 * 4 * 0.1 * 1.96)).toBeCloseTo(1, 1);
    expect(both[0].uncertainty.unphysicalTrials[15] > 0).toBe(stage === discardingHigh);
  });
});
