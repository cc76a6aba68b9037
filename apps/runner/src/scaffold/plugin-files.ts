import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join, resolve } from "node:path";
import { InputError } from "@noisewave/core";
import { asJson, type Files, template } from "./template.js";

export type PluginKind = "instrument" | "method";

const PREFIX = "noisewave-plugin-";
const LIBRARY = { instrument: "@noisewave/scpi", method: "@noisewave/rf" };

const manifestOf = (name: string, from = import.meta.url) => createRequire(from).resolve(`${name}/package.json`);
const rangeOf = (path: string) => `^${JSON.parse(readFileSync(path, "utf8")).version}`;
const linkTo = (path: string) => `file:${dirname(path).replaceAll("\\", "/")}`;
const entriesFor = (names: string[], spec: (path: string) => string) =>
  Object.fromEntries(names.map((name) => [name, spec(manifestOf(name))]));

/** Its tests run against this very installation, through links. Options and recipe keys are zod schemas. */
function manifest(kind: PluginKind, name: string) {
  const peers = ["@noisewave/core", LIBRARY[kind]];
  const zod = manifestOf("zod", manifestOf("@noisewave/core"));
  return {
    name: PREFIX + name,
    version: "0.1.0",
    description: `A noisewave ${kind}`,
    type: "module",
    keywords: ["noisewave-plugin"],
    noisewave: { [`${kind}s`]: [name] },
    exports: "./index.js",
    files: ["index.js"],
    scripts: { test: "node --test" },
    dependencies: { zod: rangeOf(zod) },
    peerDependencies: entriesFor(peers, rangeOf),
    devDependencies: entriesFor([...peers, "@noisewave/testkit"], linkTo),
  };
}

export async function newPlugin(
  kind: PluginKind,
  given: string,
  where?: string,
): Promise<{ folder: string; files: Files }> {
  const name = given.startsWith(PREFIX) ? given.slice(PREFIX.length) : given;
  if (!/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/.test(name))
    throw new InputError(
      `"${given}" cannot be a plugin's name. Use small letters, digits and hyphens, as in acme-meter.`,
    );
  const folder = where ?? PREFIX + name;
  const texts = Object.entries(await template(kind)).map(([path, text]) => [
    path,
    text.replaceAll("__NAME__", name).replaceAll("__PACKAGE__", PREFIX + name),
  ]);
  const files: Files = { "package.json": asJson(manifest(kind, name)), ...Object.fromEntries(texts) };
  // Half of a package among another's files would not work.
  const taken = Object.keys(files).find((path) => existsSync(resolve(folder, path)));
  if (taken) throw new InputError(`${join(folder, taken)} exists already. Choose another name or folder.`);
  return { folder, files: { ...files, ".gitignore": "node_modules\n" } };
}
