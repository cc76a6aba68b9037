import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { expect, test } from "vitest";

const ROOT = resolve(import.meta.dirname, "..");
const RELATIVE_IMPORT = /^(?:import|export)\b( type\b)?[^"=(;]*"(\.[^"]+)";$/gm;

const sourcesUnder = (folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => /\.tsx?$/.test(file))
    .map((file) => join(folder, file));

/** What each file imports. Imports between packages point one way, which the architecture test holds. */
function graphOf(files, { types }) {
  const importsOf = (file) =>
    [...readFileSync(file, "utf8").matchAll(RELATIVE_IMPORT)]
      .filter(([, typeOnly]) => types || !typeOnly)
      .map(([, , specifier]) => resolve(dirname(file), specifier).replace(/\.js$/, ""))
      .flatMap((path) => [path, `${path}.ts`, `${path}.tsx`].filter((each) => files.includes(each)));
  return new Map(files.map((file) => [file, importsOf(file)]));
}

function circlesIn(graph) {
  const circles = [];
  const done = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) circles.push([...trail.slice(trail.indexOf(file)), file]);
    if (trail.includes(file) || done.has(file)) return;
    for (const next of graph.get(file)) visit(next, [...trail, file]);
    done.add(file);
  }
  for (const file of graph.keys()) visit(file, []);
  return circles;
}

const described = (circles) => circles.map((circle) => circle.map((file) => relative(ROOT, file)).join(" → "));

test("a circle is found, and a diamond is none", () => {
  expect(circlesIn(new Map(Object.entries({ a: ["b"], b: ["c"], c: ["b"] })))).toEqual([["b", "c", "b"]]);
  expect(circlesIn(new Map(Object.entries({ a: ["b", "c"], b: ["d"], c: ["d"], d: [] })))).toEqual([]);
});

test("no source imports itself at run time, by any way round", () => {
  const files = ["packages", "apps"]
    .flatMap((folder) => readdirSync(join(ROOT, folder)).map((name) => join(ROOT, folder, name)))
    .flatMap((root) => [join(root, "src"), join(root, "web")].filter(existsSync))
    .flatMap(sourcesUnder);
  const graph = graphOf(files, { types: false });
  expect([...graph.values()].flat().length).toBeGreaterThan(500);
  expect(described(circlesIn(graph))).toEqual([]);
});

test("the virtual bench has no circle of types either", () => {
  const graph = graphOf(sourcesUnder(join(ROOT, "packages/virtual-bench/src")), { types: true });
  expect([...graph.values()].flat().length).toBeGreaterThan(200);
  expect(described(circlesIn(graph))).toEqual([]);
});
