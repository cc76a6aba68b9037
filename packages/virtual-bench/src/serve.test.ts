import { wire } from "@noisewave/core";
import { expect, onTestFinished, test } from "vitest";
import { driversOf, LOADED_AMPLIFIER, openBench, portOf, terminalAt } from "./bench.support.js";
import plugin, { type ServeOptions, serveVirtualBench } from "./index.js";

const [provider] = plugin.benches ?? [];
const CONTEXT = { frequencyHz: [3e8], ambientK: 301, stateDirectory: "unused", readFile: () => Promise.reject() };

async function serve(options: ServeOptions = {}) {
  const served = await serveVirtualBench(options);
  onTestFinished(() => served.close());
  const entries = [...served.benchFile.matchAll(/^ {2}(\w+): (.*)$/gm)].map(([, key, value]) => [key, value]);
  const join = (context = CONTEXT) => provider.start(provider.options.parse(Object.fromEntries(entries)), context);
  return { served, join, control: served.addresses.find(({ role }) => role === "control")?.address };
}

test.each(["socket", "vxi11", "hislip"] as const)(
  "a run that joins over %s reads what a bench of its own would",
  async (transport) => {
    const sweep = { frequencyHz: [3e8], receivers: [3], ifBandwidthHz: 5e6, seconds: 0.5 };
    const joined = await (await serve({ transport, seed: 5 })).join();
    const own = await openBench({ seed: 5 }, CONTEXT);
    const watts = [];
    for (const { role, link } of [driversOf(joined), own]) {
      await link(...LOADED_AMPLIFIER);
      await (await role("tuner")).tuning.moveTo([0, 1].map(() => ({ carriage: 5, probe: 5 })));
      watts.push((await (await role("vna")).noisePower.measure(sweep)).watts);
    }
    expect(watts[0]).toEqual(watts[1]);
    expect(joined).toMatchObject({ shared: true, simulated: true });
    expect(await joined.seconds()).toBeGreaterThanOrEqual(60 + 16 + 7 + 0.5);
  },
);

test("refusals cross the control port", async () => {
  const { served, join } = await serve({ dut: "uhf-low-cmrr" });
  await expect(join({ ...CONTEXT, frequencyHz: [1e8, 1e9] })).rejects.toThrow(/^virtual\.dut: .* a point at 1 GHz/);
  const joined = await join();
  const { signal } = new AbortController();
  const parts = { probe: { label: "50 Ω thing's", kind: "probe", ports: [{ label: "", side: "left" as const }] } };
  await expect(joined.rewire(wire([["vna.1", "probe.1"]], { parts }), signal)).rejects.toThrow(
    /^The virtual bench has no model of the part "probe" \(50 Ω thing's\)/,
  );
  await served.close();
  await expect(join()).rejects.toThrow(/no virtual bench is served at 127\.0\.0\.1/);
});

test("any client can wire the bench and read its clock", async () => {
  const { ask, tell } = terminalAt((await serve()).control);
  expect(await ask("WIRE 'vna.1','dut.1';WIRE?;CLOCK?")).toBe("'vna.1','dut.1';60");
  expect(await tell("WIRE 'vna.1','dut.9'")).toBe(-224);
});

test("a port that is taken is named", async () => {
  const taken = portOf((await serve()).control);
  await expect(serveVirtualBench({ portmapper: taken })).rejects.toThrow(`The portmapper cannot have port ${taken}`);
  await expect(serveVirtualBench({ controlPort: taken })).rejects.toThrow(`The control port cannot be ${taken}`);
});
