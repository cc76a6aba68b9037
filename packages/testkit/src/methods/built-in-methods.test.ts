import { readFileSync } from "node:fs";
import correlation from "@noisewave/method-correlation";
import coupler from "@noisewave/method-coupler";
import couplerFree from "@noisewave/method-coupler-free";
import noiseMatrix from "@noisewave/method-noise-matrix";
import sourcepull from "@noisewave/method-sourcepull";
import twoPort from "@noisewave/method-two-port";
import { describe, expect, test } from "vitest";
import { repository, truthOf } from "../../../../test/lab.support.js";
import { methodSuite, register } from "../index.js";

const plugins = [correlation, coupler, couplerFree, noiseMatrix, sourcepull, twoPort];
const METHODS = plugins.flatMap((plugin) => plugin.methods);
const PULL = { strategy: "swept", states: 8 };

/** The method, its options, the amplifier, and how far each column may be from ngspice's figure. */
const CASES = [
  // Its known bias on this amplifier is 0.07 dB.
  ["coupler-free", {}, "uhf-high-cmrr", { nfDb: 0.07 + 0.05 }],
  ["coupler", {}, "uhf-noisy-tail", { nfDb: 0.05 }],
  ["two-coupler", { model: "fully-differential" }, "uhf-high-cmrr", { nfDb: 0.1 }],
  ["correlation", { samples: 50_000 }, "uhf-noisy-tail", { nfDb: 0.1 }],
  ["y-factor", {}, "uhf-two-port", { nfDb: 0.05 }],
  ["cold-source", {}, "uhf-two-port", { nfDb: 0.05 }],
  ["noise-matrix", { sources: "switch" }, "uhf-noisy-tail", { nfDb: 0.05, nfMinDb: 0.05, rnOhm: 1 }],
  // It reads high by the pair's common-mode noise, up to 0.16 dB.
  ["sourcepull", PULL, "s-band", { nfMinDb: 0.16 + 0.05, rnOhm: 1.2 }],
  ["sourcepull-couplers", PULL, "s-band", { nfMinDb: 0.15, rnOhm: 1 }],
  ["sourcepull-two-port", PULL, "s-band-two-port", { nfMinDb: 0.15, rnOhm: 1 }],
];

describe.each(CASES)("%s", (name, options, dut, tolerances) => {
  const hertz = dut.startsWith("uhf") ? [1e8, 5e8] : [2.4e9, 2.6e9];
  const recipe = { sweep: hertz.map((each) => `${each} Hz`), ambient: "296.5 K", ifBandwidth: "5 MHz", ...options };
  const expected = Object.fromEntries(
    Object.entries(tolerances).map(([column, within]) => [column, { value: truthOf(dut, column, hertz), within }]),
  );
  const method = METHODS.find((each) => each.name === name);
  register(test, methodSuite(method, { recipe, bench: { dut }, expected, plugins, stops: 3 }));
});

function referenceCase(folder) {
  const file = (name) => repository("reference", "cases", folder, name);
  const { results, tolerance } = JSON.parse(readFileSync(file("expected.json"), "utf8"));
  const expected = Object.fromEntries(
    Object.entries(tolerance).map(([name, within]) => [name, { value: results[name], within }]),
  );
  return { file, expected };
}

describe("sourcepull-receiver", () => {
  const { file, expected } = referenceCase("terminations-receiver");
  const state = (source, name) => ({ source, outputNoise: file(`${name}.dat`) });
  const onCables = ["shortcable", "longcable"].flatMap((cable) =>
    ["open", "short"].map((end) =>
      state({ file: file(`${end}.s1p`), behind: file(`${cable}.s2p`) }, `${end}-${cable}`),
    ),
  );
  const states = [...onCables, state(file("load.s1p"), "load"), state({ file: file("hot.s1p"), enr: "8 dB" }, "hot")];
  const files = { unit: "counts", frequencyUnit: "MHz" };
  const recipe = { ambient: "305.15 K", files, data: { receivers: [file("rx3.s1p")], states } };
  const method = METHODS.find(({ name }) => name === "sourcepull-receiver");
  register(test, methodSuite(method, { recipe, expected }));
});

describe("noise-fit", () => {
  const { file, expected } = referenceCase("noise-fit-fixtures");
  const data = {
    table: { file: file("table.csv"), scatter: "0.02 dB" },
    dut: file("dut.s2p"),
    inputFixture: file("input-fixture.s2p"),
    outputFixture: file("output-fixture.s2p"),
  };
  const method = METHODS.find(({ name }) => name === "noise-fit");
  register(test, methodSuite(method, { recipe: { ambient: "301 K", dutIncludesFixtures: false, data }, expected }));
});

test("no built-in method is left out", () => {
  expect(new Set([...CASES.map(([name]) => name), "sourcepull-receiver", "noise-fit"])).toEqual(
    new Set(METHODS.map(({ name }) => name)),
  );
});
