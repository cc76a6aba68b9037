// A file run of 401 points without uncertainty, beside a Node process that only imports the kernel's four libraries.
// usage, after a build: node benchmarks/start-up.mjs
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { writeResampledCase } from "./resampled-case.mjs";

const ROUNDS = 21;
const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "noisewave-start-up-"));
writeResampledCase(folder, 401, "off");

// tsyringe refuses to load without reflect-metadata.
const libsql = pathToFileURL(createRequire(at("packages/store-sqlite/")).resolve("libsql"));
const imports = ["reflect-metadata", "tsyringe", "rxjs", "zod", libsql].map((name) => `import "${name}";`).join("");

function seconds(args, cwd) {
  const start = performance.now();
  const { status, stderr } = spawnSync(process.execPath, args, { cwd, encoding: "utf8" });
  if (status !== 0) throw new Error(stderr);
  return (performance.now() - start) / 1e3;
}

const times = Array.from({ length: ROUNDS }, () => [
  seconds(["--input-type=module", "--eval", imports], at("packages/core")),
  seconds([at("apps/runner/bin/noisewave.js"), "run", "recipe.yaml"], folder),
]);
rmSync(folder, { recursive: true });
const [baseline, run] = [0, 1].map((i) => times.map((pair) => pair[i]).sort((a, b) => a - b)[ROUNDS >> 1]);
console.log(
  `Median of ${ROUNDS}: imports alone ${baseline.toFixed(3)} s, the run ${run.toFixed(3)} s, ratio ${(run / baseline).toFixed(2)} (target: under 3)`,
);
