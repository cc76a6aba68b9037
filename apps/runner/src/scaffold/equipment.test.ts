import { join } from "node:path";
import { startVirtualBench } from "@noisewave/virtual-bench";
import { expect, onTestFinished, test } from "vitest";
import { parse } from "yaml";
import { scratchFolder, testLab } from "../../../../test/lab.support.js";
import { equipmentFromAnswers, equipmentFromFlags } from "./equipment.js";
import { labFiles } from "./lab-files.js";
import { writeMissing } from "./write-missing.js";

async function init(flags) {
  const cwd = scratchFolder();
  const lab = testLab({ cwd });
  const catalogue = await lab.catalogue();
  const files = await labFiles(lab, catalogue, equipmentFromFlags(flags, catalogue.instruments));
  await writeMissing(cwd, files);
  const recipes = Object.keys(files).filter((path) => path.startsWith("recipes/"));
  return { lab, cwd, files, recipes, methods: recipes.map((path) => parse(files[path]).method).sort() };
}

test.each([
  [{ analyzer: "siglent", supply: "dp832", thermometer: "34465A" }, ["y-factor"]],
  [{ vna: "znb", analyzer: "fsv", tuner: "focus", vnaPorts: "2" }, ["cold-source", "sourcepull-two-port", "y-factor"]],
  [{ analyzer: "rigol", supply: "keysight" }, []],
  [
    { vna: "pna", powerSensor: "u2000", analyzer: "keysight" },
    ["cold-source", "coupler", "coupler-free", "two-coupler", "y-factor"],
  ],
  [{ vna: "pna", vnaPorts: "2", analyzer: "x-series" }, ["cold-source", "y-factor"]],
  [
    { vna: "zva", powerSensor: "rs-nrp", tuner: "focus", switch: "mini" },
    ["cold-source", "coupler", "coupler-free", "noise-matrix", "sourcepull"],
  ],
])("a lab with %j gets %j, which run on its simulated twin", async (flags, expected) => {
  const { lab, cwd, files, recipes, methods } = await init(flags);
  expect(methods).toEqual(expected);
  for (const path of recipes) {
    const recipe = { ...parse(files[path]), uncertainty: "off" };
    const sweep = { ...recipe.sweep, points: 2 };
    const { result } = await lab.run({ ...recipe, sweep }, { bench: join(cwd, "virtual.yaml") }).done;
    expect(result.complete, path).toBe(true);
  }
});

test("with addresses, the bench file works as it is written", async () => {
  const bench = await startVirtualBench({ analyzer: "x-series", supply: "hmp" });
  onTestFinished(() => bench.close());
  const at = (role, word) => `${word}=${bench.instruments[role].address}`;
  const flags = {
    analyzer: at("analyzer", "N9030B"),
    supply: at("supply", "hmp"),
    thermometer: at("thermometer", "scpi"),
  };
  const { lab, cwd, files } = await init(flags);
  const { instruments } = await lab.doctor(join(cwd, "bench.yaml"));
  expect(instruments.map(({ driver, error }) => error ?? driver)).toEqual([
    "keysight-x-series",
    "rs-hmp",
    "scpi-thermometer",
  ]);
  expect(parse(files["recipes/y-factor.yaml"])).toMatchObject({ ambient: "measured" });
  expect(parse(files["recipes/y-factor.yaml"]).supplies).toBeUndefined();
});

test.each([
  [{ supply: "keithley" }, "Choose keithley-2400, keithley-2450 or none"],
  [{ vna: "anritsu" }, "does not name one network analyzer"],
  [{ vna: "pna=localhost" }, "not a VISA resource string"],
  [{ vna: "pna", powerSensor: "rs-nrp-via-vna" }, "needs the network analyzer rs-vna"],
])("%j is refused", (flags, message) => expect(init(flags)).rejects.toThrow(message));

test("it asks again after a wrong answer, and stops if the input ends", async () => {
  const { instruments } = await testLab().catalogue();
  const answers = ["99", "pna", "3", "2", "", "", "1", "", "none", ""];
  const asked = [];
  const { roles, vnaPorts } = await equipmentFromAnswers(
    async (text) => asked.push(text) && answers.shift(),
    instruments,
  );
  expect([...roles].map(([role, { driver }]) => `${role} ${driver.name}`)).toEqual([
    "vna keysight-vna",
    "tuner focus-ituner",
  ]);
  expect([vnaPorts, answers, asked[1]]).toEqual([2, [], expect.stringMatching('"99" does not name')]);
  await expect(equipmentFromAnswers(async () => undefined, instruments)).rejects.toThrow("nothing was written");
});
