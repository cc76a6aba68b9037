import { expect, test } from "vitest";
import { describeWiring } from "../kernel/wiring/describe.js";
import { wire } from "./parts.js";
import { onVna } from "./vna.js";

const listed = ({ accessories }) => accessories.map(({ kind, part }) => `${kind} ${part}`);
const BEHIND_HYBRID = wire([
  ["load1.1", "dut.1"],
  ["load2.1", "dut.2"],
  ["dut.3", "outputCoupler.1"],
  ["dut.4", "outputCoupler.2"],
  ["outputCoupler.3", "receiver3.1"],
]);

test("each part brings what it needs, and the supply comes last", () => {
  expect(listed(BEHIND_HYBRID)).toEqual(["dc-block dut", "load outputCoupler", "preamplifier receiver3", "supply dut"]);
  expect(listed(onVna("dut", 4))).toEqual(["bypass vna", "dc-block dut", "supply dut"]);
  expect(listed(onVna("open1", 1))).toEqual(["reference-plane open1", "bypass vna"]);
});

test.each([
  ["vna.1", "sensor.1", true],
  ["vna.1", "receiver3.1", true],
  ["noiseSource.1", "analyzer.1", true],
  ["vna.1", "open1.1", false],
  ["load1.1", "receiver3.1", false],
  ["noiseSource.1", "twoPortDut.1", false],
  ["vna.1", "calUnit.1", false],
])("%s on %s takes an adapter: %s", (first, second, needed) => {
  expect(wire([[first, second]]).accessories.some(({ kind }) => kind === "adapter")).toBe(needed);
});

test("a step's words are complete with or without the step before it", () => {
  for (const previous of [undefined, onVna("dut", 4)]) {
    const words = describeWiring(BEHIND_HYBRID, previous);
    expect(words[0]).toMatch(/supply off/);
    expect(words.at(-1)).toMatch(/supply on/);
    for (const thing of [/Σ port/, /DC block/, /preamplifier/]) expect(words.join(" ")).toMatch(thing);
  }
});

test("a plugin's part brings only the accessories that it is given", () => {
  const parts = { lna: { label: "LNA", kind: "amplifier", ports: [{ label: "", side: "left" }] } };
  const accessories = [{ label: "fan", kind: "fan", part: "lna", instruction: "Run the fan." }];
  expect(listed(wire([["load1.1", "lna.1"]], { parts, accessories }))).toEqual(["fan lna"]);
});
