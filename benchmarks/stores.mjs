// Times the file store with 5,000 runs of 201 points: node benchmarks/stores.mjs
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import "../packages/core/dist/index.js";
import { bareBundle, sampleReading } from "../packages/testkit/dist/stores/samples.js";

async function time(name, repeats, work) {
  const times = [];
  for (let n = 0; n < repeats; n++) {
    const start = performance.now();
    await work(n);
    times.push(performance.now() - start);
  }
  console.log(`${name}: ${times.sort((a, b) => a - b)[repeats >> 1].toFixed(2)} ms (median of ${repeats})`);
}

const folder = mkdtempSync(join(tmpdir(), "noisewave-benchmark-"));
const points = new Float64Array(201);
let store;
await time("import and create", 1, async () => {
  const { sqliteStore } = await import("../packages/store-sqlite/dist/index.js");
  store = await sqliteStore.open(join(folder, "runs.db"));
});
await time("add a run", 5000, (n) =>
  store.addRun(bareBundle(`run-${n}`, { frequencyHz: points, tags: { lot: String(n % 100) } })),
);
await time("add a reading", 101, (n) => store.addReading("run-0", sampleReading("dut", n, points)));
await time("list the latest 20", 9, () => store.listRuns({ limit: 20 }));
await time("list a lot of 50", 9, () => store.listRuns({ tags: { lot: "7" } }));
await time("find an id prefix", 9, () => store.listRuns({ idPrefix: "run-4999" }));
await time("list all", 5, () => store.listRuns());
await store.close();
rmSync(folder, { recursive: true });
