import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { command, mean, repository, scratchFolder, startCommand, testLab, truthOf } from "./lab.support.js";

const Y_FACTOR = {
  method: "y-factor",
  sweep: ["100 MHz", "300 MHz"],
  ambient: "296.5 K",
  uncertainty: { trials: 100 },
};
/** ngspice's worst figure in that band, with room for an interval. The noisy unit has 7 dB. */
const LIMIT = Math.max(...truthOf("uhf-two-port", "nfDb", [1e8, 3e8])) + 1;
const RECIPE = { ...Y_FACTOR, limits: [{ column: "nfDb", max: LIMIT }] };
const NOISY = "# MHz S MA R 50\n50 0 0 10 0 0 0 0 0\n600 0 0 10 0 0 0 0 0\n50 7 0 0 1\n600 7 0 0 1\n";
const BENCH = { virtual: { units: { A3: { s: "noisy.s2p" } } } };

const folder = (recipe = RECIPE, bench = BENCH) =>
  scratchFolder({ "recipe.json": JSON.stringify(recipe), "bench.json": JSON.stringify(bench), "noisy.s2p": NOISY });
const RUN = ["run", "recipe.json", "--bench", "bench.json"];
const measuredIn = async (lab, id) =>
  (await lab.show(id)).readings.filter(({ origin }) => origin.run === id).map(({ name }) => name);

/** An analyzer that needs an operator. It reads the source's 296.5 K and 9,461 K, with 400 K of its own. */
const MADE_UP = `import { z } from "${pathToFileURL(repository("packages/core/node_modules/zod/index.js"))}";
let hot = false;
const connect = async () => ({
  noiseSource: { set: async (on) => void (hot = on), enr: async () => ({ frequencyHz: Float64Array.of(1, 1e9), enrDb: Float64Array.of(15, 15) }) },
  noisePower: { measure: async ({ frequencyHz }) => ({
    watts: [new Float64Array(frequencyHz.length).fill(1e-17 * (hot ? 9861 : 696.5))],
    samples: 1e6, ifBandwidthHz: 1e6, noiseBandwidthHz: 1e6, noiseBandwidthStated: true,
  }) },
  snapshot: async () => ({ vendor: "", model: "A", serial: "0", firmware: "", settings: {}, accuracy: {} }),
  safeState: async () => {},
  close: async () => {},
});
const driver = { name: "made-up", about: "", options: z.object({}), capabilities: ["noiseSource", "noisePower"], connect };
export default { name: "made-up", instruments: [driver] };`;

describe("a lot", () => {
  test("is calibrated once, gives each unit a folder, and exits 3 for its bad unit", async () => {
    const cwd = folder();
    const { status, stdout } = await command(
      [...RUN, "--lot", "L7", "--serials", "A1,a/1,A3,a_1", "--out", "out", "--json"],
      { cwd },
    );
    const { units, yield: share, limits } = JSON.parse(stdout);
    expect([status, share]).toEqual([3, 0.75]);
    expect(units.map(({ serial, verdict }) => `${serial} ${verdict}`)).toEqual([
      "A1 pass",
      "a/1 pass",
      "A3 fail",
      "a_1 pass",
    ]);
    const serialIn = (name) => JSON.parse(readFileSync(join(cwd, "out", name, "results.json"), "utf8")).tags.serial;
    const folders = readdirSync(join(cwd, "out")).filter((name) => name !== "lot-L7.html");
    expect(folders.map(serialIn).sort()).toEqual(["A1", "A3", "a/1", "a_1"]);
    expect(readFileSync(join(cwd, "out", "lot-L7.html"), "utf8")).toContain("75.0 %");

    const lab = testLab({ cwd });
    expect(await measuredIn(lab, units[0].run)).toContain("calibration");
    for (const { run } of units.slice(1)) expect(await measuredIn(lab, run)).not.toContain("calibration");
    const worst = await Promise.all(
      units.map(async ({ run }) => Math.max(...(await lab.show(run)).result.columns.nfDb.values)),
    );
    const deviation = Math.sqrt(worst.reduce((sum, x) => sum + (x - mean(worst)) ** 2, 0) / 3);
    expect(worst[2]).toBeCloseTo(7, 1);
    expect(new Set(worst).size).toBe(4);
    expect(limits[0].cpk).toBeCloseTo((LIMIT - mean(worst)) / (3 * deviation), 9);
    expect((await command(["runs"], { cwd })).stdout).toMatch(/FAIL +(6\.9|7\.0)\d+ ± .*serial=A3/);
    expect((await command(["lot", "L7"], { cwd })).stdout).toMatch(/A3 +FAIL[\s\S]*Cpk[\s\S]*Yield: 75.0 %/);
  });

  test("takes a scanner's typing, and a unit that is scanned again is repeated", async () => {
    const { status, stdout } = await command([...RUN, "--lot", "L7", "--json"], {
      cwd: folder(),
      input: "\x02B1\t\r\nB2\r\nB1\r\n",
    });
    expect([status, JSON.parse(stdout).units.map(({ serial, repeats }) => [serial, repeats])]).toEqual([
      0,
      [
        ["B1", 1],
        ["B2", 0],
      ],
    ]);
  });

  test("goes on after a kill, and measures no unit twice", async () => {
    const cwd = folder(RECIPE, { virtual: { speed: 100 } });
    const run = startCommand([...RUN, "--lot", "L7", "--serials", "A1,A2,A3"], { cwd });
    await run.waitFor(/Unit A2[\s\S]*Connect the noise source/);
    run.child.kill("SIGKILL");
    await run.ended;
    const { status, stdout } = await command(["resume", "--json"], { cwd });
    expect([status, JSON.parse(stdout).yield, JSON.parse(stdout).units.length]).toEqual([0, 1, 3]);
    expect(await testLab({ cwd }).runs()).toHaveLength(3);
  });

  test("lets the operator skip a unit and redo a step, and takes no scan for a yes", async () => {
    const cwd = folder(RECIPE, { instruments: { analyzer: { driver: "made-up" } } });
    writeFileSync(join(cwd, "made-up.mjs"), MADE_UP);
    const input = ["", "v", "r", "", "", "A9", "s", ""].join("\n");
    const args = [...RUN, "--lot", "L7", "--serials", "A1,A2,A3", "--plugin", "made-up.mjs", "--json"];
    const { stdout, stderr } = await command(args, { cwd, input: `${input}\n` });
    expect(stderr).toMatch(
      /Last reading: calibration, Cold[\s\S]*calibration, raw:[\s\S]*To be measured again: calibration/,
    );
    expect(stderr).toContain('The amplifier is the unit "A3".');
    const { units } = JSON.parse(stdout);
    expect(units.map(({ status }) => status)).toEqual(["done", "stopped", "done"]);
    expect((await command(["readings", units[0].run], { cwd })).stdout).toContain("calibration (replaced)");
  });

  test("calibrates again when its calibration is too old", async () => {
    const lab = testLab();
    const series = await lab.series({ ...RECIPE, maxCalibrationAge: "1 h" }, { lot: "L7", bench: "virtual" });
    vi.useFakeTimers({ toFake: ["Date"] });
    onTestFinished(() => vi.useRealTimers());
    const calibrated = [];
    for (const serial of ["1", "2", "3", "4"]) {
      const { run } = await series.run({ serial, conditions: {} }).done;
      calibrated.push((await measuredIn(lab, run.id)).includes("calibration"));
      vi.setSystemTime(Date.now() + 40 * 60_000);
    }
    expect(calibrated).toEqual([true, false, true, false]);
  });
});

test("a list of conditions is a family of runs on one calibration", async () => {
  const supplies = [{ name: "drain", voltage: ["3 V", "5 V"], currentLimit: "100 mA" }];
  const cwd = folder({ ...Y_FACTOR, supplies, conditions: { temperature: ["-40 °C", "85 °C"] } });
  const { status, stdout, stderr } = await command([...RUN, "--json"], { cwd });
  const { runs } = JSON.parse(stdout);
  expect([status, runs.map(({ tags }) => `${tags.temperature} ${tags.drain}`)]).toEqual([
    0,
    ["-40 °C 3 V", "-40 °C 5 V", "85 °C 3 V", "85 °C 5 V"],
  ]);
  expect(stderr.match(/Calibrate the analyzer with the noise source:/g)).toHaveLength(1);
  expect(stderr).toMatch(
    /drain \(?(at )?3 V[\s\S]*temperature at -40 °C[\s\S]*drain \(?(at )?5 V[\s\S]*temperature at 85 °C/,
  );
  await expect(testLab({ cwd }).run("recipe.json", { bench: "virtual" }).done).rejects.toThrow(
    /is a list.*lab\.series/,
  );
});

test.each([
  ["no limits", Y_FACTOR, 3],
  ["an inconclusive verdict", { ...Y_FACTOR, limits: [{ column: "nfDb", max: LIMIT - 0.93 }] }, 3],
  [
    "that value under simple acceptance",
    { ...Y_FACTOR, acceptance: "simple", limits: [{ column: "nfDb", max: LIMIT - 0.93 }] },
    0,
  ],
])("--require-pass with %s", async (_, recipe, status) => {
  expect((await command([...RUN, "--require-pass"], { cwd: folder(recipe) })).status).toBe(status);
});
