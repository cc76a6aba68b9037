// A plugin that owes nothing to the procedures, on the bare kernel: a counter that reads 1, 2, 3 … at every frequency.
import { defineDriver, defineMethod, defineOperation, Lab, primary, readingOf } from "@noisewave/core/kernel";
import sqlite from "@noisewave/store-sqlite";
import { onTestFinished } from "vitest";
import { z } from "zod";
import { scratchFolder } from "../../../../test/lab.support.js";

const read = defineOperation({
  name: "count",
  needs: () => [{ role: "counter", capability: "counting", demand: { ifBandwidthHz: 7 } }],
  seconds: () => 1,
  run: async ({ frequencyHz }, { use }) => ({
    kind: "count",
    frequencyHz: Float64Array.from(frequencyHz),
    counts: new Float64Array(frequencyHz.length).fill(await use("counter", "counting").next()),
  }),
});

export const count = (more = {}) =>
  readingOf("a count", {
    kind: "count",
    block: ({ frequencyHz, counts }, place) => place.frequencyHz.map((hertz) => counts[frequencyHz.indexOf(hertz)]),
    ...more,
  });

const PART = { label: "counter", kind: "instrument", ports: [{ label: "", side: "left" }] };

/** Each reading has a wiring of its own. With `at`, it is of one frequency. */
export const countStep = ({ frequencyHz }, reading, at = undefined) => ({
  title: `Count ${reading}`,
  reading,
  at,
  wiring: { parts: { counter: PART }, links: [], note: reading },
  actions: [read.request({ frequencyHz: at === undefined ? frequencyHz : [frequencyHz[at]] })],
});

export const toyMethod = (definition = {}) =>
  defineMethod({
    name: "toy",
    about: "Two counts",
    usesAmbient: false,
    readings: { a: count(), b: primary(count()) },
    columns: { sum: { label: "Sum", unit: "", headline: true } },
    plan: (plan) => [countStep(plan, "a"), countStep(plan, "b")],
    analysis: (start) => start.stage("sum", ({ a, b }) => ({ sum: a.map((x, p) => x + b[p]) })),
    ...definition,
  });

/** `log` hears of all that the counter and the operator are told. `counter` replaces members of the instrument. */
export function toyLab({ method = toyMethod(), counter = {}, plugins = [] } = {}) {
  const log = [];
  let counted = 0;
  const driver = defineDriver({
    name: "counter",
    about: "Counts",
    options: z.object({}),
    capabilities: ["counting"],
    connect: async () => ({
      counting: { next: async () => log.push("count") && ++counted },
      snapshot: async () => ({ vendor: "", model: "C", serial: "0", firmware: "", settings: {}, accuracy: {} }),
      safeState: async () => void log.push("safe"),
      close: async () => {},
      ...counter,
    }),
  });
  const toy = { name: "toy-plugin", methods: [method], operations: [read], instruments: [driver] };
  const lab = new Lab({ cwd: scratchFolder(), projects: [], plugins: [sqlite, toy, ...plugins] });
  onTestFinished(() => lab.close());
  const operator = { connect: async ({ wiring }) => void log.push(`wire ${wiring.note}`) };
  const options = { bench: { instruments: { counter: { driver: "counter" } } }, operator };
  const run = (keys = {}, more = {}) =>
    lab.run({ method: "toy", sweep: ["1 Hz", "2 Hz"], ...keys }, { ...options, ...more });
  return { lab, log, run, options };
}
