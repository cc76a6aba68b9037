// Fixtures and exported files concern every noise-figure method, so that their cases run together here.
import { readdirSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { editedCase, liveRecipe, worst } from "../../../test/edited-case.support.js";
import { errorsOf, expectReferenceCase, measure, repository, rms, testLab } from "../../../test/lab.support.js";

const CASES = readdirSync(repository("reference", "cases"));

test.each(CASES.filter((name) => name.startsWith("export-")))("matches ngspice on %s", expectReferenceCase);

describe.each(CASES.filter((name) => /^(coupler|two-coupler|y-factor|cold-source).*fixtures/.test(name)))(
  "%s",
  (name) => {
    test("matches ngspice", () => expectReferenceCase(name));

    test("is wrong with the fixtures at the room's temperature", async () => {
      const copy = editedCase(name);
      copy.replace("recipe.yaml", /, temperature: \d+ K/g, "");
      expect(worst((await copy.run()).results.nfDb, copy.truth.nfDb)).toBeGreaterThan(0.025);
    });
  },
);

test.each(["coupler-fixtures", "two-coupler-fixtures", "cold-source-fixtures"])(
  "%s must say whether its S-parameters include the fixtures",
  async (name) => {
    const copy = editedCase(name);
    copy.replace("recipe.yaml", /dutIncludesFixtures.*\n/, "");
    await expect(copy.run()).rejects.toThrow(/must state `dutIncludesFixtures`/);
  },
);

test.each([
  ["coupler", {}, "uhf-low-cmrr", "coupler-fixtures-bare", "s4p"],
  ["two-coupler", { model: "fully-differential" }, "uhf-high-cmrr", "coupler-fixtures-bare", "s4p"],
  ["y-factor", {}, "uhf-two-port", "y-factor-fixtures-cables", "s2p"],
  ["cold-source", {}, "uhf-two-port", "y-factor-fixtures-cables", "s2p"],
])("live, %s takes off a cold and a warm fixture", async (method, keys, dut, folder, extension) => {
  const [before, after] = [
    ["input-2", "77 K"],
    ["output-1", "358 K"],
  ].map(([name, temperature]) => ({
    file: repository("reference", "cases", folder, `${name}.${extension}`),
    temperature,
  }));
  const sweep = { start: "100 MHz", stop: "500 MHz", points: 9 };
  const recipe = liveRecipe(method, { ...keys, sweep, data: { inputFixture: before, outputFixture: after } });
  const got = await measure(testLab(), recipe, { virtual: { dut, fixtures: { before, after } } });
  expect(rms(errorsOf(got, dut))).toBeLessThan(0.05);
});
