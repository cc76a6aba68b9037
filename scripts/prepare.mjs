// npm runs this when it installs the repository from git. It knows nothing of pnpm's workspace, so the root package
// carries the workspace's packages, built and installed, in the folder `bundle`.
import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";

const LINKED = ["core", "rf", "scpi", "testkit"];

const ENTRIES = {
  "noisewave.js": '#!/usr/bin/env node\nimport "./node_modules/@noisewave/runner/bin/noisewave.js";\n',
  "index.d.ts": 'export * from "@noisewave/runner";\n',
  "index.js": 'export * from "@noisewave/runner";\n',
};

async function bundle() {
  const { npm, ROOT, readJson } = await import("./packing/tools.mjs");
  const { packAll } = await import("./packing/packages.mjs");
  const folder = join(ROOT, "bundle");
  // npm prepares a git dependency twice: as it installs the clone, and as it packs it.
  if (existsSync(join(folder, "index.js"))) return;
  const tarballs = mkdtempSync(join(tmpdir(), "noisewave-pack-"));
  try {
    const specs = Object.fromEntries(Object.entries(packAll(tarballs)).map(([name, path]) => [name, `file:${path}`]));
    const manifest = { private: true, type: "module" };
    mkdirSync(folder, { recursive: true });
    // Without the overrides, npm would look our own packages up in the registry.
    writeFileSync(join(folder, "package.json"), JSON.stringify({ ...manifest, dependencies: specs, overrides: specs }));
    npm(["install", "--no-package-lock", "--no-bin-links", "--@noisewave:registry=file:///none/"], { cwd: folder });
    writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
    // A new plugin links to these. npm would then try to install their dependencies, which it does not see lie beside them.
    for (const name of LINKED) {
      const path = join(folder, "node_modules", "@noisewave", name, "package.json");
      writeFileSync(
        path,
        JSON.stringify({ ...readJson(path), dependencies: {}, peerDependencies: {}, devDependencies: {} }),
      );
    }
    for (const [name, text] of Object.entries(ENTRIES)) writeFileSync(join(folder, name), text);
  } finally {
    rmSync(tarballs, { recursive: true, force: true });
  }
}

// pnpm runs this too, after each of its installs.
if (basename(process.env.npm_execpath ?? "") === "npm-cli.js") await bundle();
