// Runs the guide's whole examples as they are printed.
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { runJson } from "@noisewave/core";
import { expect, test } from "vitest";
import { repository, scratchFolder, testLab } from "./lab.support.js";

const EXAMPLES = Object.fromEntries(
  [
    ...readFileSync(repository("docs", "plugins.md"), "utf8").matchAll(
      /```js\n(\/\/ (\S+\.js)\n.*?)```\n\n```yaml\n(.*?)```/gs,
    ),
  ].map(([, code, name, recipe]) => [name, { [name]: code, "recipe.yaml": recipe }]),
);

const CHECKS = {
  "both-ways.js": ({ results, verdict }) => {
    expect(Object.keys(results)).toEqual(["frequencyHz", "matchDb1", "matchDb1U95", "matchDb2", "matchDb2U95"]);
    expect(verdict.outcome).toBe("pass");
  },
  "cable-flex.js": async (_, { lab }) => {
    // A gain that hot and cold share leaves Y alone, and moves the gain by two readings' worth.
    const { contributions } = await lab.budget("last", "gainDb");
    expect(contributions.find(({ name }) => name === "cableFlex").u95).toBeCloseTo(1.96 * Math.SQRT2 * 0.1, 1);
  },
  "warm-up.js": async (_, { lab }) => {
    const { origin } = (await lab.show("last")).readings.find(({ name }) => name === "measurement");
    expect([origin.conditions, origin.seconds > 600]).toEqual([[{ name: "Warm-up", value: 600, unit: "s" }], true]);
  },
  "pad.js": ({ results }) => expect(results.gainDb).toEqual(Array(2).fill(expect.closeTo(-20, 1))),
  "radiometer.js": ({ results }) => expect(results.loadK).toEqual(Array(2).fill(expect.closeTo(300, 0))),
  "patient.js": (_, { events }) =>
    expect(events.filter(({ warning }) => warning?.code === "wrist-strap")).toHaveLength(2),
};

test("every whole example has a check", () => expect(Object.keys(EXAMPLES)).toEqual(Object.keys(CHECKS)));

test.each(Object.keys(CHECKS))("%s", async (name) => {
  const cwd = scratchFolder({ ...EXAMPLES[name], "package.json": '{ "type": "module" }' });
  mkdirSync(join(cwd, "node_modules", "@noisewave"), { recursive: true });
  for (const each of ["core", "rf", "scpi"])
    symlinkSync(repository("packages", each), join(cwd, "node_modules", "@noisewave", each), "junction");
  const lab = testLab({ cwd, plugins: [name] });
  const handle = lab.run("recipe.yaml", { bench: "virtual" });
  const events = [];
  handle.events.subscribe((event) => events.push(event));
  await CHECKS[name](runJson(await handle.done), { lab, events });
});
