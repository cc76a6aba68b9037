// The recordings are made here by the built command, so the test also holds `--trace` and the replay to one format.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import couplerFree from "@noisewave/method-coupler-free";
import { startVirtualBench } from "@noisewave/virtual-bench";
import { expect, onTestFinished, test } from "vitest";
import { command, scratchFolder } from "../../../../test/lab.support.js";
import { replaySuite, runSuite } from "../index.js";

const RECIPE = "method: coupler-free\nsweep: [100 MHz, 300 MHz]\nambient: 296.5 K\nuncertainty: off\n";

/** Records the command on a bench that is gone by the time of the replay. */
async function record(args, virtual) {
  const bench = await startVirtualBench(virtual);
  onTestFinished(() => bench.close());
  const cwd = scratchFolder({
    "recipe.yaml": RECIPE,
    "virtual.yaml": JSON.stringify({ virtual }),
    "bench.yaml": JSON.stringify({ instruments: bench.instruments }),
  });
  const { status, stderr } = await command([...args, "--bench", "virtual.yaml", "--trace", "trace.jsonl"], { cwd });
  expect(status, stderr).toBe(0);
  return { cwd, trace: join(cwd, "trace.jsonl"), bench: join(cwd, "bench.yaml") };
}

const complaints = async (recording) => (await runSuite(replaySuite(recording))).map(({ error }) => error.message);

function edited(path, change) {
  const copy = `${path}.edited`;
  writeFileSync(copy, change(readFileSync(path, "utf8")));
  return copy;
}

test("a run replays, and any change of its commands or numbers is caught", async () => {
  const { cwd, ...files } = await record(["run", "recipe.yaml", "--out", "out"], { transport: "vxi11" });
  const run = { recipe: join(cwd, "recipe.yaml"), results: join(cwd, "out", "results.json") };
  const recording = { ...files, run, plugins: [couplerFree] };
  const withTrace = (change) => complaints({ ...recording, trace: edited(files.trace, change) });
  expect(await complaints(recording)).toEqual([]);

  expect(await withTrace((text) => text.replace("UNIT:POW W", "UNIT:POW DBM"))).toEqual([
    expect.stringMatching(/powerSensor's driver sent "UNIT:POW W" where line \d+ has "UNIT:POW DBM"/),
  ]);
  expect(await withTrace((text) => `${text}{"role":"vna","direction":"send","text":"*RST"}\n`)).toEqual([
    expect.stringMatching(/never sent "\*RST"/),
  ]);
  expect(await withTrace((text) => `Done.\n${text}`)).toEqual([expect.stringMatching(/line 1, is not a line/)]);

  const otherUnit = edited(files.bench, (text) => text.replace('"sidebands":2', '"sidebands":1'));
  expect(await complaints({ ...recording, bench: otherUnit })).toEqual([
    expect.stringMatching(/nfDb at .* in the replay/),
  ]);
});

test("a doctor's visit replays, with a tuner and a sensor on the VNA", async () => {
  expect(await complaints(await record(["doctor"], { sensor: "vna", tuner: { controllers: 1 } }))).toEqual([]);
});

test("a role with two addresses is refused", async () => {
  expect(await complaints(await record(["doctor"], {}))).toEqual([
    expect.stringMatching(/tuner has several addresses/),
  ]);
});
