import assert from "node:assert/strict";
import { join } from "node:path";
import { write } from "./processes.mjs";
import { assertNoiseFigure } from "./project.mjs";

const providing = (name) => `export default { name: "broken", methods: [{ name: "${name}" }] };`;

const BROKEN = {
  throws: { code: 'throw new Error("no licence file");', says: /throws is left out: no licence file/ },
  clashes: {
    code: providing("coupler-free"),
    says: /clashes is left out: @noisewave\/method-coupler-free already has that name.*coupler-free/,
  },
  future: {
    code: providing("future"),
    peerDependencies: { "@noisewave/core": "^99.0.0" },
    says: /future is left out: it wants @noisewave\/core \^99\.0\.0, but this is \d/,
  },
};

export async function tryBrokenPlugins(project) {
  const folders = Object.entries(BROKEN).map(([short, { code, peerDependencies }]) => {
    const [name, folder] = [`noisewave-plugin-${short}`, join(project.folder, "broken", short)];
    const manifest = { name, version: "1.0.0", type: "module", keywords: ["noisewave-plugin"], peerDependencies };
    write(folder, { "package.json": manifest, "index.js": code });
    return folder;
  });
  // Without the flag, npm itself refuses the plugin that wants another core.
  await project.install("--legacy-peer-deps", ...folders);

  const run = await project.json([
    "run",
    join("examples", "analyzer-cold-source", "recipe.yaml"),
    "--bench",
    "virtual",
  ]);
  assertNoiseFigure(run, "uhf-two-port");
  const leftOut = run.warnings.filter(({ code }) => code === "plugin-left-out").map(({ message }) => message);
  assert.equal(leftOut.length, folders.length);
  for (const { says } of Object.values(BROKEN)) assert.match(leftOut.join("\n"), says);
  assertNoiseFigure(await project.json(["run", "example.yaml", "--bench", "virtual"]), "uhf-high-cmrr", 0.07);

  write(project.folder, { "future.yaml": "method: future\n" });
  assert.match((await project.noisewave(["run", "future.yaml"], 2)).stderr, BROKEN.future.says);
}
