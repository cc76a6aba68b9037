// The built command, since a worker thread cannot import TypeScript.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { writeResampledCase } from "../benchmarks/resampled-case.mjs";
import { command, repository, scratchFolder, startCommand } from "./lab.support.js";

const ZOD = pathToFileURL(repository("packages", "core", "node_modules", "zod", "index.js")).href;
const built = (name) => pathToFileURL(repository("packages", name, "dist", "index.js")).href;

/**
 * A third party's method with a variant, a survey and an influence. While the file `hold` is there and `go` is not, the
 * main thread takes its time. `inWorker` runs in each batch of a worker, after its first few trials.
 */
const plugin = ({ gain = "2", inWorker = "", letGoAtExit = false } = {}) => `
import { existsSync, writeFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
import { defineInfluence, defineMethod, definePlugin, primary, readingOf } from "${built("core")}";
import { fuse } from "${built("rf")}";
import { z } from "${ZOD}";

if (!isMainThread) console.log("A worker has imported me.");
const level = readingOf("a level", {
  kind: "level",
  file: {
    schema: z.number(),
    load: async (points) => ({ kind: "level", frequencyHz: Float64Array.from({ length: points }, (_, p) => p + 1) }),
  },
  block: (_, { frequencyHz }) => frequencyHz.map(Math.sqrt),
});
const scaled = fuse((x, draw, size) => [x.times(draw.times(size).plus(1)).real()]);
const wobble = defineInfluence({
  name: "wobble", label: "Wobble", advice: "None.", sizes: { wobble: { typical: 0.1 } },
  perturb: { level: (x, errors) => scaled(x, { perTrial: errors.own("x") }, errors.accuracy.wobble)[0] },
});
const method = (gain) => defineMethod({
  name: "mine", about: "Mine", usesAmbient: false,
  readings: { level: primary(level) },
  columns: { share: { label: "Share", unit: "", headline: true } },
  analysis: (start) => start
    .survey("top", ({ level }) => ({ top: level.at(-1), own: level }))
    .stage("share", ({ level, top, own }, { errors, discard }) => {
      if (errors?.trials > 4 && !isMainThread) { writeFileSync("go", ""); ${inWorker} }
      if (errors && isMainThread && existsSync("hold") && !existsSync("go"))
        Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100);
      discard("high", "Too high.", (p) => level[p] > 1.25 * own[p]);
      return { share: level.map((x) => (gain * x) / top) };
    }),
});
if (${letGoAtExit} && !isMainThread) process.on("exit", () => writeFileSync("go", ""));
export default definePlugin({ name: "mine", methods: [{ ...method(1), variant: () => method(${gain}) }], influences: [wobble] });
`;

const RUN = ["run", "recipe.json", "--plugin", "./mine.mjs", "--json"];
const RECIPE = JSON.stringify({ method: "mine", data: { level: 1000 } });
const folder = (options, more = { hold: "" }) =>
  scratchFolder({ "mine.mjs": plugin(options), "recipe.json": RECIPE, ...more });

function numbersOf({ stdout }) {
  const { results, uncertainty, warnings } = JSON.parse(stdout);
  return { results, uncertainty, warnings };
}

let alone = null;
async function onOneThread() {
  alone ??= numbersOf(await command([...RUN, "--threads", "1"], { cwd: folder({}, {}) }));
  return alone;
}

test("the numbers do not depend on the count of threads", async () => {
  const expected = await onOneThread();
  // The last point is 2·(1 + 0.1·z), without the few trials that are discarded.
  expect(expected.results.shareU95[999]).toBeCloseTo(2 * 0.1 * 1.96, 1);
  expect(expected.uncertainty.unphysicalTrials[999]).toBeGreaterThan(0);
  const cwd = folder();
  expect(numbersOf(await command([...RUN, "--threads", "3"], { cwd }))).toEqual(expected);
  expect(existsSync(join(cwd, "go"))).toBe(true);
});

/** Once there is a worker, the main thread dawdles until that has given it a block. */
const DAWDLER = `
import { existsSync, writeFileSync } from "node:fs";
const dawdle = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 200);
process.on("worker", (worker) => {
  worker.on("message", () => writeFileSync("go", ""));
  setInterval(() => existsSync("go") || dawdle(), 1).unref();
});
export default { name: "dawdler", influences: [] };
`;

test("nor do those of recorded trials", async () => {
  const run = async (threads) => {
    const cwd = scratchFolder({ "mine.mjs": DAWDLER });
    writeResampledCase(cwd, 1001, { trials: 10_000 });
    const ended = await command(["run", "recipe.yaml", ...RUN.slice(2), "--threads", threads], {
      cwd,
      env: { NODE_DEBUG: "noisewave" },
    });
    expect(ended.stderr).not.toContain("not recorded");
    return [numbersOf(ended), existsSync(join(cwd, "go"))];
  };
  const [expected, helped] = await run("1");
  expect([expected.results.nfDbU95.every((width) => width > 0.05), helped]).toEqual([true, false]);
  expect(await run("3")).toEqual([expected, true]);
});

test("a block that a worker fails at is done again", async () => {
  const cwd = folder({ inWorker: 'throw new Error("Only here");' });
  expect(numbersOf(await command(RUN, { cwd, env: { NOISEWAVE_THREADS: "2" } }))).toEqual(await onOneThread());
  expect(existsSync(join(cwd, "go"))).toBe(true);
});

test("a worker whose plugin computes something else takes no part", async () => {
  const cwd = folder({ gain: "isMainThread ? 2 : 3", letGoAtExit: true });
  expect(numbersOf(await command([...RUN, "--threads", "2"], { cwd }))).toEqual(await onOneThread());
  expect(existsSync(join(cwd, "go"))).toBe(true);
});

test.skipIf(process.platform === "win32")(
  "the values show first, Ctrl-C keeps them, and resume adds their intervals",
  async () => {
    const cwd = folder();
    const running = startCommand([...RUN, "--threads", "1"], { cwd });
    await running.waitFor(/1 kHz +2[\s\S]*Intervals \[[#-]{20}\] \d+ %/);
    running.child.kill("SIGINT");
    const { status, stdout, stderr } = await running.ended;
    expect([status, stdout]).toEqual([1, ""]);
    expect(stderr).toMatch(/The values are stored.*noisewave resume/);

    const expected = await onOneThread();
    const shown = JSON.parse((await command(["show", "last", "--json"], { cwd })).stdout);
    expect(shown).toMatchObject({ complete: false, awaitsIntervals: true, results: { share: expected.results.share } });
    expect(numbersOf(await command(["resume", ...RUN.slice(2), "--threads", "2"], { cwd }))).toEqual(expected);
  },
);

test("a count of threads that makes no sense is refused", async () => {
  const { status, stderr } = await command(RUN, { cwd: folder(), env: { NOISEWAVE_THREADS: "all" } });
  expect([status, stderr]).toEqual([2, expect.stringContaining("NOISEWAVE_THREADS is all. Give a whole number")]);
});
