// Holds the manual to the repository: its links lead somewhere, and its lists are whole.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import { recipeJsonSchema } from "@noisewave/core";
import { expect, test } from "vitest";
import { command, repository, testLab } from "./lab.support.js";

const MANUAL = readdirSync(repository("docs"), { recursive: true })
  .filter((name) => name.endsWith(".md"))
  .map((name) => repository("docs", name));

const READMES = ["packages", "apps", "examples/plugins"]
  .flatMap((folder) => readdirSync(repository(folder)).map((name) => repository(folder, name, "README.md")))
  .filter(existsSync);

const textOf = (path) => readFileSync(path, "utf8");
const proseOf = (path) => textOf(path).replace(/^```.*?^```/gms, "");

/** As GitHub makes them from headings. */
const anchorsOf = (path) =>
  [...proseOf(path).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, "")
      .replaceAll(" ", "-"),
  );

const linksOf = (page) =>
  [...proseOf(page).matchAll(/\]\((?!https?:)([^)\s#]*)(?:#([^)\s]+))?\)/g)].map(([link, file, anchor]) => ({
    written: `${relative(repository(), page)}: ${link}`,
    path: file ? join(dirname(page), file) : page,
    anchor,
  }));

test("every relative link leads to a file, and to a heading in it", () => {
  const links = [repository("README.md"), ...MANUAL, ...READMES].flatMap(linksOf);
  const broken = links.filter(({ path, anchor }) => !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor)));
  expect(links.length).toBeGreaterThan(MANUAL.length);
  expect(broken.map(({ written }) => written)).toEqual([]);
});

test("the README leads to every page, and to each method's through their index", () => {
  const indexes = [repository("README.md"), repository("docs", "methods", "README.md")];
  const linked = indexes.flatMap(linksOf).map(({ path }) => path);
  expect(MANUAL.filter((page) => !linked.includes(page))).toEqual([]);
});

test("the page on recipes lists every key that all methods have", async () => {
  const catalogue = await testLab().catalogue();
  const [first, ...others] = catalogue.methods.map((method) =>
    Object.keys(recipeJsonSchema(method, catalogue).properties),
  );
  const common = first.filter((key) => key !== "$schema" && others.every((keys) => keys.includes(key)));
  const page = textOf(repository("docs", "recipes.md"));
  expect(common).toContain("supplies");
  expect(common.filter((key) => !page.includes(`| \`${key}\` |`))).toEqual([]);
});

test("the page on the command lists every command, and no page names one that does not exist", async () => {
  const help = (await command(["--help"])).stdout.split("Commands:")[1].split("\n\n")[0];
  const commands = [...help.matchAll(/^ {2}([a-z]+)/gm)].map(([, name]) => name).filter((name) => name !== "help");
  const page = textOf(repository("docs", "runs.md"));
  expect(commands.filter((name) => !new RegExp(`\`${name}[ \`]`).test(page))).toEqual([]);
  const named = MANUAL.flatMap((path) => [...textOf(path).matchAll(/`noisewave ([a-z]+)/g)].map(([, name]) => name));
  expect(named.filter((name) => !commands.includes(name))).toEqual([]);
});
