// The amplifier's supplies, through real drivers and the simulated instruments.
import { ScpiSession } from "@noisewave/scpi";
import { serveVirtualBench } from "@noisewave/virtual-bench";
import { describe, expect, onTestFinished, test } from "vitest";
import { codesOf, errorsOf, measure, rms, scratchFolder, startCommand, testLab } from "./lab.support.js";
import { follow, watchedLab } from "./watched-bench.support.js";

const DRAIN = { name: "drain", voltage: "5 V", currentLimit: "100 mA" };
const GATE = { name: "gate", voltage: "2 V", currentLimit: "50 mA" };
const BASE = { sweep: ["100 MHz", "300 MHz"], ambient: "296.5 K", uncertainty: "off", supplies: [GATE, DRAIN] };
const Y_FACTOR = { ...BASE, method: "y-factor" };
const COUPLER_FREE = { ...BASE, method: "coupler-free" };

test("they come on in order and go off in reverse, are off for each rewiring, and are stored", async () => {
  const { lab, file, live } = watchedLab();
  const states = [];
  const note = () => states.at(-1) !== String(live().slice(0, 2)) && states.push(String(live().slice(0, 2)));
  const atRewiring = [];
  const operator = { connect: async () => void atRewiring.push(...live()) };
  const { run } = await lab.run(COUPLER_FREE, { bench: file, operator, trace: note }).done;
  const cycle = ["true,false", "true,true", "true,false", "false,false"];
  expect(states).toEqual(["false,false", ...cycle, ...cycle]);
  expect(new Set(atRewiring)).toEqual(new Set([false]));
  const powered = (await lab.show(run.id)).readings.filter(({ origin }) => origin.conditions);
  expect(powered.map(({ name }) => name)).toEqual(expect.arrayContaining(["dut"]));
  expect(powered.length).toBeGreaterThan(1);
  for (const { origin } of powered)
    expect(origin.conditions).toEqual([
      { name: "Gate voltage", value: expect.closeTo(2, 1), unit: "V" },
      { name: "Gate current", value: expect.closeTo(0.0168, 3), unit: "A" },
      { name: "Drain voltage", value: expect.closeTo(5, 1), unit: "V" },
      { name: "Drain current", value: expect.closeTo(0.042, 3), unit: "A" },
    ]);
});

test.each(["hmp", "dp800", "keithley-2400", "keithley-2450"])(
  "the %s powers the amplifier beside a noise source on a supply",
  async (supply) => {
    const recipe = { ...Y_FACTOR, supplies: [DRAIN], detectorTime: "1 s" };
    const got = await measure(testLab(), recipe, { virtual: { supply, noiseSource: "supply" } });
    expect(rms(errorsOf(got, "uhf-two-port"))).toBeLessThan(0.05);
  },
);

test("a recipe cannot have the noise source's channel, which would put 28 V on the amplifier", async () => {
  const { lab, file } = watchedLab({ supply: "dp800", noiseSource: "supply" });
  const sent = [];
  const { done } = lab.run(Y_FACTOR, { bench: file, trace: (...message) => sent.push(message) });
  await expect(done).rejects.toThrow(/noiseSource.*has the supply's channel 2, which the recipe wants too/);
  expect(sent).toEqual([]);
});

test("the current limit stops the run, keeps the later supply off, and stores no reading of the amplifier", async () => {
  const { lab, file, live } = watchedLab();
  const recipe = { ...Y_FACTOR, supplies: [{ ...GATE, currentLimit: "10 mA" }, DRAIN] };
  let drainWasOn = false;
  const trace = () => (drainWasOn ||= live()[1]);
  await expect(lab.run(recipe, { bench: file, trace }).done).rejects.toThrow("gate is in its current limit of 10 mA");
  expect([drainWasOn, ...live()]).not.toContain(true);
  expect((await lab.show("last")).readings.filter(({ origin }) => origin.conditions)).toEqual([]);
});

test("a current that changes after the S-parameters warns, and so does an unexpected one", async () => {
  const codesWith = async (size, expectedCurrent) => {
    const watched = watchedLab();
    const { handle } = follow(
      watched.lab.run({ ...COUPLER_FREE, supplies: [{ ...DRAIN, expectedCurrent }] }, { bench: watched.file }),
      ({ type, name }) =>
        type === "reading" && name === "dut" && watched.bench.inject({ kind: "current-change", size }),
    );
    return codesOf((await handle.done).result).filter((code) => code.startsWith("supply"));
  };
  expect(await codesWith("0 dB", "42 mA")).toEqual([]);
  expect(await codesWith("0.5 dB", "42 mA")).toEqual(["supply-current-changed"]);
  expect(await codesWith("0 dB", "80 mA")).toEqual(["supply-current-unexpected"]);
});

test("without a supply, the operator is told when to switch", async () => {
  const { events, warnings, done } = follow(testLab().run(COUPLER_FREE, { bench: { virtual: { supply: "none" } } }));
  await done;
  const told = events.flatMap(({ request }) => request?.instructions ?? []).join("\n");
  expect(told).toMatch(/switch on the amplifier's gate at 2 V, limited to 50 mA.*then its drain at 5 V/);
  expect(told).toMatch(/Switch off the amplifier's drain, then its gate/);
  expect(warnings().at(-1).message).toMatch(/Switch off the amplifier's drain, then its gate/);
});

test("a supply in the bench file that the recipe does not use is mentioned, and sent nothing", async () => {
  const bench = { virtual: {}, instruments: { supply: { driver: "rs-hmp", address: "TCPIP::127.0.0.1::1::SOCKET" } } };
  const { warnings, done } = follow(testLab().run({ ...Y_FACTOR, supplies: undefined }, { bench }));
  await done;
  expect(warnings()).toContainEqual({ code: "instrument-unused", message: expect.stringMatching("file's supply") });
});

describe("however a run ends, the supply is off", () => {
  const LINK = ["dropped-connection", "stale-answer", "instrument-error", "missing-value"];
  const RECIPE = { ...COUPLER_FREE, ambient: "measured", supplies: [DRAIN] };
  const SHORT = { ...RECIPE, method: "y-factor" };
  const PULL = { ...RECIPE, method: "sourcepull-two-port", sweep: ["2.4 GHz"], strategy: "swept", states: 5 };
  const SWITCHED = { ...RECIPE, method: "sourcepull-two-port", sweep: ["2.4 GHz"], sources: "switch" };

  /** Breaks each step in turn, and resumes to get to the next. Gives the number of failures that found the supply on. */
  async function breakEachStep(recipe, options, strike) {
    const watched = watchedLab(options);
    const { lab, file, live } = watched;
    const struck = new Set();
    let liveFailures = 0;
    for (let start = (caller) => lab.run(recipe, { bench: file, ...caller }); ; ) {
      let wasOn = false;
      let onTraffic = () => {};
      const handle = start({
        trace() {
          wasOn = wasOn || live()[0];
          onTraffic();
        },
      });
      follow(handle, ({ type, reading }) => {
        if (type !== "step") return;
        wasOn = live()[0];
        if (!struck.has(reading)) onTraffic = strike(watched, handle) ?? onTraffic;
        struck.add(reading);
      });
      const failure = await handle.done.then(
        () => undefined,
        (error) => error,
      );
      expect(live(), failure?.message).not.toContain(true);
      if (!failure) return liveFailures;
      expect(failure.message).toMatch(/stopped|failed \d times/);
      liveFailures += Number(wasOn);
      watched.bench.clearFaults();
      start = (caller) => lab.resume(undefined, caller);
    }
  }

  test("after a Ctrl-C in the middle of each step", async () => {
    const stopSoon = (_, handle) => {
      let messages = 0;
      return () => ++messages === 60 && handle.stop();
    };
    expect(await breakEachStep(RECIPE, {}, stopSoon)).toBeGreaterThanOrEqual(2);
  });

  test("after a Ctrl-C in the instant that it comes on", async () => {
    const stopWhenOn = ({ live }, handle) => {
      let armed = true;
      const forget = handle.events.subscribe(({ type }) => (armed &&= type !== "reading"));
      return () => (armed ? live()[0] && handle.stop() : forget.unsubscribe());
    };
    expect(await breakEachStep(RECIPE, {}, stopWhenOn)).toBeGreaterThanOrEqual(2);
  });

  test.each([
    ...[...LINK, "overload"].map((kind) => ["vna", kind, RECIPE]),
    ...["analyzer", "supply", "thermometer"].flatMap((instrument) => LINK.map((kind) => [instrument, kind, SHORT])),
    ["analyzer", "overload", SHORT],
  ])("after the %s's lasting %s at each step", async (instrument, kind, recipe) => {
    const inject = ({ bench }) => bench.inject({ kind, instrument, repeat: "always" });
    expect(await breakEachStep(recipe, {}, inject)).toBeGreaterThan(0);
  });

  test.each([
    ["tuner", "instrument-error", PULL],
    ["switch", "instrument-error", SWITCHED],
  ])("after the %s's lasting %s at each step of a source-pull", async (instrument, kind, recipe) => {
    const inject = ({ bench }) => bench.inject({ kind, instrument, repeat: "always" });
    expect(await breakEachStep(recipe, { dut: "s-band-two-port" }, inject)).toBeGreaterThan(0);
  });

  test.each(["analyzer", "supply"])("after the %s stops answering with the amplifier on", async (instrument) => {
    const watched = watchedLab({ timeout: "500 ms" });
    let struck = false;
    function trace() {
      if (!struck && watched.live()[0]) watched.bench.inject({ kind: "time-out", instrument, repeat: "always" });
      struck ||= watched.live()[0];
    }
    await expect(watched.lab.run(Y_FACTOR, { bench: watched.file, trace }).done).rejects.toThrow("timed out");
    expect([struck, watched.live().includes(true)]).toEqual([true, false]);
  });
});

test("after kill -9, resume switches the supply off before it asks for any wiring", async () => {
  const served = await serveVirtualBench({
    faults: [{ kind: "time-out", instrument: "supply", at: 2 }],
    timeout: "60 s",
  });
  onTestFinished(() => served.close());
  const { address } = served.addresses.find(({ role, transport }) => role === "supply" && transport === "socket");
  const supply = await ScpiSession.open({ address, timeout: 20 }, { signal: new AbortController().signal, trace() {} });
  onTestFinished(() => supply.close());
  const recipe = JSON.stringify({ ...Y_FACTOR, supplies: [DRAIN] });
  const cwd = scratchFolder({ "recipe.json": recipe, "bench.yaml": served.benchFile });
  const run = startCommand(["run", "recipe.json", "--bench", "bench.yaml", "--trace"], { cwd });
  await run.waitFor(/(MEAS:CURR[\s\S]*?){2}/);
  run.child.kill("SIGKILL");
  await run.ended;
  expect(await supply.queryBoolean("OUTP? (@1)")).toBe(true);

  const atWiring = [];
  const operator = { connect: async () => void atWiring.push(await supply.queryBoolean("OUTP? (@1)")) };
  const { result } = await testLab({ cwd }).resume(undefined, { operator }).done;
  expect([result.complete, atWiring, await supply.queryBoolean("OUTP? (@1)")]).toEqual([true, [false], false]);
});
