import { wire } from "@noisewave/core";
import { fixed } from "@noisewave/rf";
import { expect, onTestFinished, test } from "vitest";
import { openBench, terminalAt } from "../bench.support.js";
import plugin, { serveVirtualBench } from "../index.js";

const ports = (count) => Array.from({ length: count }, () => ({ label: "", side: "left" }));
const passing =
  (wave) =>
  ({ frequencyHz }) => ({
    s: fixed(frequencyHz.length, [
      [0, wave],
      [wave, 0],
    ]),
  });

const meter = { name: "meter", label: "meter", kind: "instrument", ports: ports(1) };
const step = { name: "step", label: "step attenuator", kind: "attenuator", ports: ports(2) };
const hot = {
  name: "hot",
  label: "hot load",
  kind: "source",
  ports: ports(1),
  simulate: ({ frequencyHz: { length } }) => ({ s: fixed(length, [[0]]), noiseK: fixed(length, [[1000]]) }),
};
const twin = {
  name: "meter",
  binding: { driver: "meter" },
  start(world) {
    let wave = 1;
    return {
      identity: "Test,M1,1,1",
      parts: { step: (context) => passing(wave)(context) },
      commands: {
        ATTenuation([db]) {
          if (!(Number(db) >= 0)) throw new Error("no such step");
          wave = 10 ** (-db / 20);
        },
        "NOISe?": ([terminal = "meter.1"]) => world.noiseK(terminal, [3e8])[0],
        "TONE?": () => world.tones("meter.1")[0]?.watts ?? 0,
      },
    };
  },
};
const parts = { meter, step, hot };
const CONTEXT = { frequencyHz: [3e8], ambientK: 300, parts: Object.values(parts), simulators: [twin] };
const from = (source) =>
  wire(
    [
      [source, "step.1"],
      ["step.2", "meter.1"],
    ],
    { parts },
  );

test("a plugin's instrument sees the noise and the tones, through parts that follow its state", async () => {
  const { bench } = await openBench({ timeout: "1 s" }, CONTEXT);
  expect(bench.instruments.meter).toEqual({ driver: "meter", address: expect.stringContaining("127.0.0.1") });
  const { ask } = terminalAt(bench.instruments.meter.address);
  await bench.rewire(from("hot.1"));
  const kelvin = (await ask("NOIS?;ATT 10;NOISE?;*RST;NOIS?")).split(";").map(Number);
  expect(kelvin).toEqual([1000, 0.1 * 1000 + 0.9 * 300, 1000].map((each) => expect.closeTo(each, 9)));
  expect(await ask("TONE?")).toBe("0");

  await bench.rewire(from("vna.1"));
  const [direct, attenuated] = (await ask("TONE?;ATT 20;TONE?")).split(";").map(Number);
  expect(attenuated / direct).toBeCloseTo(0.01, 9);
});

test.each([
  ["ATT -1", /^-200,.*no such step/],
  ["ATT?", /^-113/],
  ["NOIS? metre.1", /^-200,.*metre\.1 is not a port/],
])("%s queues an error", async (message, error) => {
  const { bench } = await openBench({}, CONTEXT);
  expect(await terminalAt(bench.instruments.meter.address).ask(`${message}\nSYST:ERR?`)).toMatch(error);
});

test.each([
  [undefined, /no model of the part "step".*`simulate`/],
  [passing(2), /"step" has gain.*`noiseK`/],
  [hot.simulate, /"step" must give .* 2×2/],
  [() => JSON.parse("{"), /"step" failed: /],
])("an unusable part is refused before anything is wired (%#)", async (simulate, message) => {
  const { bench } = await openBench({}, { frequencyHz: [3e8], parts: [{ ...step, simulate }] });
  expect(() => bench.checkWiring(from("load1.1"))).toThrow(message);
});

test("a served bench has the plugins that it was started with, and says so of others", async () => {
  const [provider] = plugin.benches;
  async function join(context) {
    const served = await serveVirtualBench({}, context);
    onTestFinished(() => served.close());
    const [connect] = /127\.0\.0\.1:\d+/.exec(served.benchFile);
    return provider.start(provider.options.parse({ connect, transport: "hislip" }), CONTEXT);
  }
  const joined = await join(CONTEXT);
  await joined.checkWiring(from("hot.1"));
  expect(joined.instruments.meter.address).toContain("hislip0");
  const plain = await join({});
  await expect(plain.checkWiring(from("hot.1"))).rejects.toThrow(/without the plugin .*--plugin/);
  await expect(plain.checkWiring(wire([["load1.1", "meter.1"]], { parts }))).rejects.toThrow(/the part "meter"/);
});
