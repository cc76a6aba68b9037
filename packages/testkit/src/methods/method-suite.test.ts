import { pointwise } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
import { analyzerColdSource as sound } from "../../../../examples/plugins/analyzer-cold-source/index.js";
import { truthOf } from "../../../../test/lab.support.js";
import { methodSuite, register, runSuite } from "../index.js";

const CASE = {
  recipe: {
    sweep: ["100 MHz", "300 MHz", "500 MHz"],
    ambient: "296.5 K",
    ifBandwidth: "5 MHz",
    detectorTime: "200 ms",
  },
  expected: { nfDb: { value: truthOf("uhf-two-port", "nfDb", [1e8, 3e8, 5e8]), within: 0.03 } },
};

const [{ run: figure }] = sound.stages;
const analysing = (run) => ({ ...sound, stages: [{ name: "broken", run }] });
const changing = (change) =>
  analysing((values, context) => {
    const { nfDb, teK } = figure(values, context);
    return { teK, nfDb: pointwise(context.points, (p) => change(nfDb, p)) };
  });
const planning = (change) => ({ ...sound, plan: (context) => change(sound.plan(context)) });

let calls = 0;

const BROKEN = [
  ["reads 0.1 dB high", "known answer", /nfDb at 100000000 Hz/, changing((nfDb, p) => nfDb[p] + 0.1)],
  ["gives no number", "known answer", /is NaN/, changing(() => Number.NaN)],
  ["smooths over frequency", "purity: treats", /analysed alone/, changing((nfDb, p) => (nfDb[p] + nfDb[0]) / 2)],
  ["draws random numbers", "purity: changes", /random/, changing((nfDb, p) => nfDb[p] + 1e-9 * Math.random())],
  ["reads the clock", "purity: changes", /clock/, changing((nfDb, p) => nfDb[p] + 0 * new Date().getHours())],
  ["keeps a count", "purity: changes", /second time/, changing((nfDb, p) => nfDb[p] + 1e-9 * calls++)],
  [
    "overwrites a reading",
    "purity: changes",
    /changes what it is given/,
    analysing((values, context) => {
      const columns = figure(values, context);
      values.output.watts[0][0] *= 2;
      return columns;
    }),
  ],
  [
    "plans a function",
    "purity: changes",
    /not plain data/,
    planning((steps) => steps.map((step) => ({ ...step, after() {} }))),
  ],
  [
    "plans otherwise each time",
    "purity: changes",
    /The plan gives/,
    planning((steps) => steps.map((step) => ({ ...step, title: `${calls++}` }))),
  ],
  ["gives a constant", "uncertainty", /no interval/, changing(() => 3.91)],
  ["has no headline", "description", /headline/, { ...sound, columns: { nfDb: { label: "NF", unit: "dB" } } }],
];

describe("a sound method", () => register(test, methodSuite(sound, CASE)));

test.each(BROKEN)("catches a method that %s", async (_, check, complaint, method) => {
  const failures = await runSuite(methodSuite(method, CASE).filter(({ name }) => name.startsWith(check)));
  expect(failures.map(({ error }) => error.message)).toEqual([expect.stringMatching(complaint)]);
});

test("catches a step that relies on the wiring of the one before it, by resuming alone", async () => {
  const method = {
    ...planning((steps) => {
      const { wiring, ...unwired } = steps.at(-1);
      return [...steps.slice(0, -1), { ...unwired, wiring, reading: "first" }, unwired];
    }),
    readings: { ...sound.readings, first: sound.readings.output },
  };
  const failures = await runSuite(methodSuite(method, CASE));
  expect(failures.map(({ name }) => name)).toEqual([expect.stringMatching(/^resume/)]);
});
