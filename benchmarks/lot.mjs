// Opening a lot of 1,000 stored units beside one of 100, in the command and through the console's route.
// One simulated unit is measured, and stored again under other serial numbers.
// usage, after a build: node benchmarks/lot.mjs
import { execFileSync } from "node:child_process";
import { loadavg } from "node:os";
import { fileURLToPath } from "node:url";
import { serveConsole } from "../apps/console/dist/index.js";
import { openLab } from "../apps/runner/dist/index.js";
import { withLab } from "./scratch-lab.mjs";

const COMMAND = fileURLToPath(new URL("../apps/runner/bin/noisewave.js", import.meta.url));
const RECIPE = {
  method: "coupler",
  sweep: { start: "100 MHz", stop: "500 MHz", points: 41 },
  ambient: "296.5 K",
  uncertainty: { trials: 100 },
  limits: [{ column: "nfDb", max: 5 }],
};

async function fastest(work) {
  const times = [];
  for (let round = 0; round < 3; round++) {
    const start = performance.now();
    await work();
    times.push((performance.now() - start) / 1000);
  }
  return Math.min(...times);
}

async function timesFor(units) {
  return withLab(async (lab, cwd) => {
    const bundle = await lab.show((await lab.run(RECIPE, { bench: "virtual" }).done).run.id);
    const store = await lab.store();
    for (let n = 0; n < units; n++)
      await store.addRun({ ...bundle, run: { ...bundle.run, id: `unit-${n}`, tags: { lot: "L7", serial: `A${n}` } } });
    const command = await fastest(() =>
      execFileSync(process.execPath, [COMMAND, "lot", "L7"], { cwd, maxBuffer: 2 ** 28 }),
    );
    const served = await serveConsole({ openLab, folder: cwd, port: 0 });
    const [, origin, token] = /^(http:\/\/[^/]+).*token=([\w-]+)/.exec(served.urls[0]);
    const route = await fastest(async () => {
      const response = await fetch(`${origin}/api/lots/L7`, { headers: { Authorization: `Bearer ${token}` } });
      if (!response.ok) throw new Error(await response.text());
      await response.arrayBuffer();
    });
    await served.close();
    return { command, console: route };
  });
}

const small = await timesFor(100);
const large = await timesFor(1000);
for (const way of ["command", "console"])
  console.log(
    `${way}: ${small[way].toFixed(2)} s for 100 units, ${large[way].toFixed(2)} s for 1,000: ${(large[way] / small[way]).toFixed(1)} times`,
  );
console.log(`The fastest of three each. Load average ${loadavg()[0].toFixed(1)}.`);
