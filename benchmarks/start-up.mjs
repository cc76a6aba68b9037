// A file run of 401 points without uncertainty, beside a Node process that only imports the kernel's four libraries.
// usage, after a build: node benchmarks/start-up.mjs
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import * as rf from "../packages/rf/dist/index.js";

const ROUNDS = 21;
const at = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "noisewave-start-up-"));
const frequencyHz = rf.sweep(1e8, 5e8, 401);
const source = (name) => [readFileSync(at(`reference/cases/coupler-free-textbook/${name}`)), { name }];

const { network } = rf.readNetwork(...source("dut.s4p"));
const s = rf.interpolateMatrix(network.s, rf.locate(network.frequencyHz, frequencyHz)).matrix;
writeFileSync(join(folder, "dut.s4p"), rf.writeTouchstone({ ...network, frequencyHz, s }));
for (const name of ["receivers.csv", "outputs.csv"]) {
  const read = rf.readTraces(...source(name));
  const [b3, b4] = read.traces.map(({ watts }) =>
    rf.interpolate(watts, rf.locate(read.frequencyHz, frequencyHz)).map(rf.toDbm),
  );
  writeFileSync(join(folder, name), rf.writeCsv({ "Frequency (Hz)": frequencyHz, "b3 (dBm)": b3, "b4 (dBm)": b4 }));
}
copyFileSync(at("reference/cases/coupler-free-textbook/recipe.yaml"), join(folder, "recipe.yaml"));
writeFileSync(join(folder, "recipe.yaml"), "uncertainty: off\n", { flag: "a" });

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
