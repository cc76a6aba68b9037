import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { publint } from "publint";
import { formatMessage } from "publint/utils";
import { ROOT, readJson } from "../packing/tools.mjs";
import { node, npm } from "./processes.mjs";

const ATTW = join(ROOT, "node_modules", "@arethetypeswrong", "cli");
const NEEDED = ["package.json", "README.md", "LICENSE", "dist/index.js", "dist/index.d.ts"];
const ALLOWED = /^(package\.json|README\.md|LICENSE|(bin|templates)\/.*|dist\/(?!.*\.(test|support)\.).*)$/;

async function lint(name, tarball) {
  const { messages, pkg } = await publint({ pack: { tarball: Uint8Array.from(readFileSync(tarball)).buffer } });
  const complaints = messages.map((message) => formatMessage(message, pkg));
  assert.deepEqual(complaints, [], `publint on ${name}: ${complaints.join("\n")}`);
  assert.equal(pkg.license, "MIT", `${name} has another licence`);

  const attw = join(ATTW, readJson(ATTW, "package.json").bin.attw);
  await node([attw, tarball, "--profile", "esm-only", "--no-definitely-typed"], ROOT);
}

export async function lintTarballs(tarballs) {
  const listed = JSON.parse((await npm(["pack", "--dry-run", "--json", ...Object.values(tarballs)], ROOT)).stdout);
  assert.equal(Object.keys(listed).length, Object.keys(tarballs).length);
  for (const { name, files } of Object.values(listed)) {
    const paths = files.map(({ path }) => path);
    for (const path of NEEDED) assert.ok(paths.includes(path), `${name} lacks ${path}`);
    for (const path of paths) assert.match(path, ALLOWED, `${name} does not need ${path}`);
    await lint(name, tarballs[name]);
  }
}
