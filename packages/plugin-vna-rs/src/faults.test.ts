import { toDb } from "@noisewave/rf";
import { sharedSession } from "@noisewave/scpi";
import { describe, expect, test } from "vitest";
import {
  expectToSurvive,
  HARMLESS_FAULTS,
  isSurvivable,
  LINK_FAULTS,
  openBench,
  TRANSPORTS,
} from "../../scpi/src/virtual-bench.support.js";
import plugin from "./index.js";

const FAULTS = [...LINK_FAULTS, ...HARMLESS_FAULTS, "overload", "missing-value"];
const noise = { frequencyHz: [100e6, 200e6], receivers: [3], ifBandwidthHz: 1e6, seconds: 0.02 };

describe.each(["zva", "znb"])("a %s", (vna) => {
  test.each(TRANSPORTS.flatMap((transport) => FAULTS.map((kind) => [kind, transport])))(
    "%s over %s",
    async (kind, transport) => {
      const lab = await openBench([plugin], { vna, transport });
      // A first reading of the same size, 3 dB away, is what a stale answer would bring.
      await lab.rewire(["load3.1", "receiver3.1"]);
      const { noisePower } = await lab.connect("vna");
      const [undisturbed] = (await noisePower.measure(noise)).watts;
      await noisePower.measure({ ...noise, ifBandwidthHz: 2e6, seconds: 0.01 });
      await expectToSurvive(
        lab,
        { kind, instrument: "vna" },
        {
          survivable: isSurvivable(kind, transport),
          measure: (instrument) => instrument.noisePower.measure(noise),
          check({ watts }) {
            for (const point of [0, 1]) expect(Math.abs(toDb(watts[0][point] / undisturbed[point]))).toBeLessThan(0.25);
          },
        },
      );
    },
  );
});

test.each(TRANSPORTS)(
  "an abort over %s ends a long sweep at once, and a new connection reaches the safe state",
  async (transport) => {
    const { connect, bench } = await openBench([plugin], { transport, speed: 1 });
    const abort = new AbortController();
    const onSend = (command) => command === "*OPC?" && setTimeout(() => abort.abort(), 20);
    const vna = await connect("vna", {}, { signal: abort.signal, onSend });
    const frequencyHz = Array.from({ length: 1000 }, (_, i) => 100e6 + i * 1e5);
    const slow = vna.tone.measure({ frequencyHz, sourcePort: 1, powerW: 1e-6, ifBandwidthHz: 1, receivers: [3] });
    await expect(slow).rejects.toMatchObject({ retry: false, message: expect.stringMatching("aborted") });
    expect(bench.state().rfOn).toBe(true);
    await (await connect("vna")).safeState();
    expect(bench.state().rfOn).toBe(false);
  },
);

test("samples of a sweep that did not run are not counted twice", async () => {
  const { connect } = await openBench([plugin]);
  const vna = await connect("vna", { maxPoints: 100 });
  const request = { frequencyHz: 100e6, receivers: [3, 4], ifBandwidthHz: 1e6, samples: 200 };
  const blocks = vna.complexSamples.stream(request);
  await blocks.next();
  // From here on the trigger is lost on its way.
  sharedSession(vna).session.complete = async () => {};
  await expect(blocks.next()).rejects.toThrow("the same samples came twice");
});
