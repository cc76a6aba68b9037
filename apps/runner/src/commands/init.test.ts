import { readdirSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { z } from "zod";
import { command, scratchFolder } from "../../../../test/lab.support.js";

test("every recipe of a new lab runs on the virtual bench, and fits the schema that it names", async () => {
  const cwd = scratchFolder();
  expect((await command(["init"], { cwd })).status).toBe(0);
  const recipes = readdirSync(join(cwd, "recipes")).map((name) => join("recipes", name));
  expect(recipes).toHaveLength(4);
  for (const path of [...recipes, "virtual.yaml"]) {
    const text = readFileSync(join(cwd, path), "utf8");
    const named = join(cwd, dirname(path), /\$schema=(\S+)/.exec(text)[1]);
    const schema = z.fromJSONSchema(JSON.parse(readFileSync(named, "utf8")));
    expect(schema.safeParse(parse(text)).error, path).toBeUndefined();
    expect(schema.safeParse({ ...parse(text), misspelt: 1 }).success, path).toBe(false);
  }
  for (const recipe of recipes) {
    const { status, stdout, stderr } = await command(["run", recipe, "--bench", "virtual.yaml", "--json"], { cwd });
    expect(status, stderr).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({ complete: true, simulated: true });
  }
});

test("the real bench file has no address, and says which line wants one", async () => {
  const cwd = scratchFolder();
  await command(["init"], { cwd });
  const { status, stderr } = await command(["doctor"], { cwd });
  expect(status).toBe(2);
  expect(stderr).toMatch(/bench\.yaml, line 8: instruments\.vna\.address.*VISA resource string/);
});

test("it overwrites nothing", async () => {
  const mine = { "bench.yaml": "mine", "index.js": "mine", "package.json": "{}" };
  const cwd = scratchFolder(mine);
  expect((await command(["init"], { cwd })).stderr).toBe("Left as they are: bench.yaml, package.json.\n");
  const plugin = await command(["init", "plugin", "method", "gain", "."], { cwd });
  expect(plugin).toMatchObject({ status: 2, stderr: expect.stringMatching(/package.json exists already/) });
  for (const [name, text] of Object.entries(mine)) expect(readFileSync(join(cwd, name), "utf8")).toBe(text);
  expect(readdirSync(cwd)).not.toContain("index.test.js");
});

test.each([
  [["plugin", "method", "../My Gain"], /cannot be a plugin's name/],
  [["plugin", "store", "mine"], /Allowed choices are instrument, method/],
  [["file"], /Cannot write .*Choose another folder/],
])("init %j is refused", async (args, message) => {
  const cwd = scratchFolder({ file: "" });
  expect(await command(["init", ...args], { cwd })).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(message),
  });
  expect(readdirSync(cwd)).toEqual(["file"]);
});
