import { runJson } from "@noisewave/core";
import { expect, test } from "vitest";
import { truthTable } from "../../../benchmarks/simulated-runs.mjs";
import { liveRecipe, refusedRun, worst } from "../../../test/edited-case.support.js";
import { codesOf, errorsOf, measure, rms, scratchFolder, testLab } from "../../../test/lab.support.js";

const DUT = "uhf-noisy-tail";
const TWO_PORT = { input: [1], output: [2] };
const sweep = { start: "200 MHz", stop: "400 MHz", points: 5 };
const recipe = (keys = {}) => liveRecipe("noise-matrix", { sweep, ...keys });

/** The r.m.s. error in kelvin of the worst entry that has an input port. */
function worstEntryK({ results }, dut, inputs) {
  const truth = truthTable(dut);
  const entries = Object.keys(results).filter((name) => Number(/^c(\d)\d.*K$/.exec(name)?.[1]) <= inputs);
  const errorsOfEntry = (name) =>
    results.frequencyHz.map((hertz, p) => (results[name][p] ?? Number.NaN) - truth(name, hertz));
  return Math.max(...entries.map((name) => rms(errorsOfEntry(name))));
}

async function watched(lab, document, bench) {
  const handle = lab.run(document, { bench });
  const events = [];
  handle.events.subscribe((event) => events.push(event));
  const outcome = await handle.done;
  const ofType = (type) => events.filter((event) => event.type === type);
  return { outcome, got: runJson(outcome), events, ofType };
}

test("terminations: the truth with one change a state, and files that give coupler the same figure", async () => {
  const { outcome, got, ofType } = await watched(testLab(), recipe(), { virtual: { dut: DUT } });
  expect(worstEntryK(got, DUT, 2)).toBeLessThan(5);
  for (const column of ["nfDb", "nfMinDb"]) expect(rms(errorsOf(got, DUT, column)), column).toBeLessThan(0.02);
  expect(rms(errorsOf(got, DUT, "rnOhm"))).toBeLessThan(0.5);
  expect(codesOf(got)).toEqual(["simulated"]);

  const requests = ofType("rewire").map(({ request }) => request);
  const changes = requests.filter(({ title }) => /\(state/.test(title)).slice(1);
  expect(changes.map(({ instructions }) => instructions.filter((text) => /^Connect/.test(text)).length)).toEqual(
    Array(15).fill(1),
  );
  // λ/8 at 300 MHz.
  expect(requests.flatMap(({ instructions }) => instructions).join()).toMatch(/417 ps, or 87.4 mm/);

  const lab = testLab({ cwd: scratchFolder(outcome.result.files) });
  const dut = { s: "noisewave-amplifier.s4p", noise: "noisewave-amplifier.noise.csv" };
  const again = await measure(lab, liveRecipe("coupler", { sweep }), { virtual: { dut } });
  expect(rms(errorsOf(again, DUT))).toBeLessThan(0.02);
});

test("a switch needs no hand between states, and `reuse` takes its sources", async () => {
  const lab = testLab();
  const bench = { virtual: { dut: DUT } };
  const first = await watched(lab, recipe({ sources: "switch" }), bench);
  expect(first.ofType("rewire").filter(({ request }) => /\(state/.test(request.title))).toHaveLength(1);
  const second = await watched(lab, recipe({ sources: "switch", reuse: "run:last" }), bench);
  const kitOf = (run) => run.ofType("reading").filter(({ name }) => name.startsWith("kit.switch."));
  expect([kitOf(first).length, kitOf(second).length]).toEqual([12, 0]);
  for (const { got } of [first, second]) {
    expect(worstEntryK(got, DUT, 2)).toBeLessThan(5);
    expect(rms(errorsOf(got, DUT))).toBeLessThan(0.02);
  }
});

test("another recipe takes a run's states with their sources, and needs no bench", async () => {
  const lab = testLab();
  const first = await measure(lab, recipe({ ports: TWO_PORT }), "virtual");
  const again = await measure(lab, recipe({ ports: TWO_PORT, data: { dut: "run:last", states: "run:last" } }));
  expect(again.results.c12ReK).toEqual(first.results.c12ReK);
});

test.each([
  ["uhf-two-port", 1, { ports: TWO_PORT }],
  ["uhf-single-output", 2, { ports: { input: [1, 2], output: [3] } }],
  ["uhf-single-input", 1, { ports: { input: [1], output: [2, 3] }, correlation: "measured", samples: 50_000 }],
])("%s is read too", async (dut, inputs, keys) => {
  const got = await measure(testLab(), recipe({ sweep: ["250 MHz", "350 MHz"], ...keys }), "virtual");
  expect(worstEntryK(got, dut, inputs)).toBeLessThan(10);
  expect(rms(errorsOf(got, dut))).toBeLessThan(0.04);
});

test("a perfect hybrid hides Im C34 alone", async () => {
  const got = await measure(testLab(), recipe(), { virtual: { dut: DUT, hybrids: "ideal" } });
  expect(new Set(got.results.c34ImK)).toEqual(new Set([null]));
  expect(rms(errorsOf(got, DUT))).toBeLessThan(0.02);
  expect(got.warnings.at(-1).message).toMatch(/empty: c34ImK\. The noise figures do not need it/);
});

test("a line of a quarter wavelength is named before any noise is read, and the noise figure is kept", async () => {
  const keys = { ports: TWO_PORT, sweep: ["150 MHz", "300 MHz"] };
  const { got, events } = await watched(testLab(), recipe(keys), { virtual: { kitLine: "249.8 mm" } });
  const named = events.findIndex(({ warning }) => warning?.code === "sources-degenerate");
  expect(events[named].warning.message).toMatch(/\(At 300 MHz\.\)/);
  expect(named).toBeLessThan(events.findIndex(({ type, name }) => type === "reading" && /Noise/.test(name)));
  expect(codesOf(got)).toContain("sources-degenerate");
  expect(got.warnings.find(({ code }) => code === "weakly-seen").message).toMatch(/c12ImK.*\(At 300 MHz\.\)/);
  expect(rms(errorsOf(got, "uhf-two-port"))).toBeLessThan(0.04);
});

test("unstable sources are refused before any noise is read, and the suggested pad does", async () => {
  // Γout = 0.5 + 0.75·Γ/(1 − 0.5·Γ) reaches 1 at Γ = 0.5, which is an open behind 3.01 dB.
  const rows = (text) => [100, 500].map((megahertz) => `${megahertz} ${text}\n`).join("");
  const through = 10 ** (-4 / 20);
  const cwd = scratchFolder({
    "dut.s2p": `# MHz S RI R 50\n${rows("0.5 0 5 0 0.15 0 0.5 0")}${rows("3 0.3 40 0.5")}`,
    "pad.s2p": `# MHz S RI R 50\n${rows(`0 0 ${through} 0 ${through} 0 0 0`)}`,
  });
  const virtual = { dut: { s: `${cwd}/dut.s2p` } };
  const { taken, error } = await refusedRun(recipe({ ports: TWO_PORT }), { virtual });
  expect(error.message).toMatch(/unstable behind .* open at 200 MHz\. A 4 dB pad in front of each termination/);
  expect(taken.filter((name) => /Noise/.test(name))).toEqual([]);

  const padded = recipe({ ports: TWO_PORT, data: { inputFixture: "pad.s2p" } });
  const { results } = await measure(testLab({ cwd }), padded, {
    virtual: { ...virtual, fixtures: { before: "pad.s2p" } },
  });
  expect(worst(results.nfMinDb, [3, 3, 3, 3, 3])).toBeLessThan(0.1);
  expect(worst(results.rnOhm, [25, 25, 25, 25, 25])).toBeLessThan(1);
});
