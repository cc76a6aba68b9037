import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { describe, expect, test } from "vitest";
import { repository } from "./lab.support.js";

const packages = ["packages", "apps"].flatMap((folder) =>
  readdirSync(repository(folder)).map((name) => {
    const root = repository(folder, name);
    const files = readdirSync(join(root, "src"), { recursive: true })
      .filter((file) => /\.tsx?$/.test(file) && !/\.(test|support)\./.test(file))
      .map((file) => {
        const text = readFileSync(join(root, "src", file), "utf8");
        const imports = [...text.matchAll(/^(?:import|export)\b[^"=(;]*"([^"]+)";$|\bimport\("([^"]+)"\)/gm)].map(
          (match) => match[1] ?? match[2],
        );
        return { path: join(root, "src", file), text, imports };
      });
    return { name, folder, root, files, manifest: JSON.parse(readFileSync(join(root, "package.json"), "utf8")) };
  }),
);

/** The workspace's packages that each may import. */
function allowed({ name, folder }) {
  if (folder === "apps") return name === "runner" ? packages.map((each) => each.name) : ["core", "rf"];
  if (name === "rf") return [];
  if (name === "core") return ["rf"];
  if (name === "scpi" || /^(method|store)-/.test(name)) return ["core", "rf"];
  // The testkit runs methods on the virtual bench, so it assembles plugins as an app does.
  const assembled = packages
    .map((each) => each.name)
    .filter((each) => /^(plugin-|store-sqlite|virtual-bench)/.test(each));
  return ["core", "rf", "scpi", ...(name === "testkit" ? assembled : [])];
}

describe.each(packages.map((each) => [each.name, each]))("%s", (name, own) => {
  const imports = own.files.flatMap(({ path, imports }) => imports.map((specifier) => ({ path, specifier })));

  test("imports point one way, through what a third party can import", () => {
    expect(imports.length).toBeGreaterThan(0);
    const wrong = imports.filter(({ path, specifier }) => {
      if (specifier.startsWith(".")) return relative(own.root, resolve(dirname(path), specifier)).startsWith("..");
      const [, other, subpath = ""] = /^@noisewave\/([^/]+)(.*)/.exec(specifier) ?? [];
      return (
        other &&
        !(
          allowed(own).includes(other) && `.${subpath}` in packages.find((each) => each.name === other).manifest.exports
        )
      );
    });
    expect(wrong).toEqual([]);
  });

  if (name === "rf" || name.startsWith("method-")) {
    test("touches no socket, file, clock or container", () => {
      expect(imports.filter(({ specifier }) => /^(node:(?!buffer)|tsyringe)/.test(specifier))).toEqual([]);
      expect(
        own.files
          .filter(({ text }) => /\bDate\.now|new Date\(|Math\.random|performance\.now|\bprocess\./.test(text))
          .map(({ path }) => path),
      ).toEqual([]);
    });
  }
});

test("core names no vendor, driver or method", () => {
  const provided = packages.flatMap(({ manifest }) => [
    ...(manifest.noisewave?.methods ?? []),
    ...(manifest.noisewave?.instruments ?? []),
  ]);
  expect(provided).toContain("coupler-free");
  // Two methods are named by plain words of the field, so those count only as strings.
  const words = provided.map((word) => (word.includes("-") || word === "sourcepull" ? word : `"${word}"`));
  const forbidden = new RegExp(
    [...words, "Rohde", "R&S", "Focus", "Keysight", "\\bZ(VA|NB|NA)\\b", "\\bNRP", "\\bFSV"].join("|"),
  );
  const { files } = packages.find(({ name }) => name === "core");
  expect(
    files.flatMap(({ path, text }) => (forbidden.test(text) ? [`${path}: ${forbidden.exec(text)[0]}`] : [])),
  ).toEqual([]);
});

describe("core's rooms", () => {
  const { root, files } = packages.find(({ name }) => name === "core");
  const roomOf = (path) => relative(join(root, "src"), path).split(/[\\/]/)[0];
  const reached = (room) =>
    files
      .filter(({ path }) => roomOf(path) === room)
      .flatMap(({ path, imports }) =>
        imports.filter((each) => each.startsWith(".")).map((each) => roomOf(resolve(dirname(path), each))),
      );

  test("the kernel imports only itself", () => {
    expect(new Set(reached("kernel"))).toEqual(new Set(["kernel"]));
  });

  test("the procedures import only themselves and the kernel", () => {
    expect(new Set(reached("procedures"))).toEqual(new Set(["kernel", "procedures"]));
  });

  test("the root exports all that the two do", async () => {
    const [all, kernel, procedures] = await Promise.all([
      import("@noisewave/core"),
      import("@noisewave/core/kernel"),
      import("@noisewave/core/procedures"),
    ]);
    expect(Object.keys(all).sort()).toEqual([...Object.keys(kernel), ...Object.keys(procedures)].sort());
  });
});
