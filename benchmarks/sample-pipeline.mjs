// Sample pairs reduced per second of CPU, and the peak memory for growing numbers of them: node benchmarks/sample-pipeline.mjs
// Each figure comes from a process of its own. The virtual bench is served by this one, so its CPU is not counted.
import { execFile } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { promisify } from "node:util";
import { reduceToCovariance } from "../packages/core/dist/index.js";
import { withLab } from "./scratch-lab.mjs";

const { from, lastValueFrom } = createRequire(new URL("../packages/core/", import.meta.url))("rxjs");

/** Pairs a second of CPU, for the reduction. A whole run also pays for start-up, SCPI messages and the socket. */
const TARGET = 20e6;
const ALONE = "the reduction alone";
/** Memory counts as constant if ten times the pairs take less than this much more. */
const MOST_GROWTH = 1.15;
const BLOCK_PAIRS = 50_000;

/** Each takes a number of pairs, and gives how many it reduced. */
const WAYS = {
  async [ALONE](pairs) {
    const noise = () => Float64Array.from({ length: 2 * BLOCK_PAIRS }, () => Math.random() - 0.5);
    const waves = [noise(), noise()];
    async function* blocks() {
      for (let done = 0; done < pairs; done += BLOCK_PAIRS) yield { waves };
    }
    return (await lastValueFrom(from(blocks()).pipe(reduceToCovariance()))).samples;
  },
  "a whole run, through the driver and a socket": (pairs, connect) =>
    withLab(async (lab) => {
      const sweep = { start: "300 MHz", stop: "300 MHz", points: 1 };
      // The method takes five covariance readings.
      const recipe = { method: "correlation", sweep, ambient: "296.5 K", ifBandwidth: "5 MHz", samples: pairs / 5 };
      const { run } = await lab.run({ ...recipe, uncertainty: "off" }, { bench: { virtual: { connect } } }).done;
      const { readings } = await lab.show(run.id);
      return readings.reduce((sum, { reading }) => sum + (reading.kind === "covariance" ? reading.samples : 0), 0);
    }),
};

async function measureHere(way, pairs, connect) {
  const start = process.cpuUsage();
  const reduced = await WAYS[way](Number(pairs), connect);
  const { user, system } = process.cpuUsage(start);
  const peakMb = process.resourceUsage().maxRSS / 1024;
  console.log(JSON.stringify({ reduced, rate: (1e6 * reduced) / (user + system), peakMb }));
}

async function measureAll() {
  const { serveVirtualBench } = await import("../packages/virtual-bench/dist/index.js");
  const bench = await serveVirtualBench();
  const [, connect] = /connect: (\S+)/.exec(bench.benchFile);
  try {
    for (const way of Object.keys(WAYS)) {
      console.log(`${way}:`);
      const found = [];
      for (const pairs of [1e6, 1e7, 1e8]) {
        const args = [fileURLToPath(import.meta.url), way, String(pairs), connect];
        const { reduced, rate, peakMb } = JSON.parse((await promisify(execFile)(process.execPath, args)).stdout);
        console.log(
          `  ${reduced / 1e6} million pairs: ${(rate / 1e6).toFixed(0)} million a second of CPU, peak ${peakMb.toFixed(0)} MB`,
        );
        found.unshift({ rate, peakMb });
      }
      const [slow, growing] = [
        way === ALONE && found[0].rate < TARGET,
        found[0].peakMb > MOST_GROWTH * found[1].peakMb,
      ];
      if (!slow && !growing) continue;
      console.log(slow ? `  MISSED: under ${TARGET / 1e6} million a second` : "  MISSED: the memory grows");
      process.exitCode = 1;
    }
  } finally {
    await bench.close();
  }
}

await (process.argv.length > 2 ? measureHere(...process.argv.slice(2)) : measureAll());
