import { wire } from "@noisewave/core";
import { describe, expect, test } from "vitest";
import { across, openBench, terminalAt } from "../../bench.support.js";

/** How each maker says it: 5 V with a limit, a reading of the current, the sign of the limit, and off. */
const DIALECTS = {
  e36300: {
    on: (amps) => `VOLT 5,(@1);CURR ${amps},(@1);OUTP 1,(@1)`,
    amps: "MEAS:CURR? (@1)",
    limit: ["STAT:QUES:INST:ISUM1:COND?", "2", "1"],
    off: "OUTP 0,(@1:3)",
  },
  hmp: {
    on: (amps) => `INST:NSEL 1;:VOLT 5;CURR ${amps};:OUTP:SEL 1;GEN 1`,
    amps: "MEAS:CURR?",
    limit: ["STAT:QUES:INST:ISUM1:COND?", "2", "1"],
    off: "OUTP:SEL 0",
  },
  dp800: {
    on: (amps) => `:SOUR1:VOLT 5;CURR ${amps};:OUTP CH1,ON`,
    amps: "MEAS:CURR? CH1",
    limit: ["OUTP:MODE?", "CV", "CC"],
    off: "OUTP:STAT OFF",
  },
  "keithley-2400": {
    on: (amps) => `SOUR:FUNC VOLT;VOLT 5;:SENS:CURR:PROT ${amps};:FORM:ELEM CURR;:OUTP ON`,
    amps: "READ?",
    limit: ["SENS:CURR:PROT:TRIP?", "0", "1"],
    off: "OUTP 0",
  },
  "keithley-2450": {
    on: (amps) => `SOUR:FUNC VOLT;VOLT 5;VOLT:ILIM ${amps};:OUTP ON`,
    amps: "MEAS:CURR?",
    limit: ["SOUR:VOLT:ILIM:TRIP?", "0", "1"],
    off: "OUTP OFF",
  },
};

async function openSupply(options = {}) {
  const { bench } = await openBench(options);
  return { bench, ...terminalAt(bench.instruments.supply.address) };
}

describe.each(Object.entries(DIALECTS))("the %s", (supply, { on, amps, limit: [query, free, limited], off }) => {
  test("starts off, feeds 42 mA, holds its limit as the voltage falls, and goes off", async () => {
    const { bench, ask, tell } = await openSupply({ supply });
    expect(bench.state().supply.filter((channel) => channel.on)).toEqual([]);
    expect(await tell(on(0.1))).toBe(0);
    expect(Number(await ask(amps))).toBeCloseTo(0.042, 3);
    expect(await ask(query)).toBe(free);

    await tell(on(0.021));
    expect(Number(await ask(amps))).toBeCloseTo(0.021, 3);
    expect(await ask(query)).toBe(limited);
    expect(bench.state().supply[0]).toEqual({ on: true, volts: expect.closeTo(2.5, 9), amps: 0.021, limited: true });

    expect(await tell(off)).toBe(0);
    expect(bench.state().supply[0]).toEqual({ on: false, volts: 0, amps: 0, limited: false });
  });
});

test("the amplifier has gain only while the supply is on and out of its limit", async () => {
  const { bench, tell } = await openSupply({ vna: "znb" });
  const wiring = wire(across("twoPortDut", [1, 2]));
  const accessories = wiring.accessories.map((each) => (each.kind === "supply" ? { ...each, role: "supply" } : each));
  await bench.rewire({ ...wiring, accessories });
  const vna = terminalAt(bench.instruments.vna.address);
  await vna.tell("FREQ:CW 300e6;:SWE:TYPE CW;POIN 1;:SOUR:POW -30");
  const gainDb = async () => Number(await vna.ask("CALC:DATA? FDAT"));
  expect(await gainDb()).toBeLessThan(-20);
  await tell(DIALECTS.e36300.on(0.1));
  expect(await gainDb()).toBeGreaterThan(3);
  await tell("CURR 10 mA");
  expect(await gainDb()).toBeLessThan(-20);
});

test("a planted change of current stays, and a failed reading is marked", async () => {
  const { bench, ask, tell } = await openSupply({ faults: [{ kind: "current-change", at: 2, size: "1 dB" }] });
  await tell(DIALECTS.e36300.on(0.1));
  const read = async () => Number(await ask("MEAS:CURR?"));
  const changed = 0.042 * 10 ** 0.1;
  expect([await read(), await read(), await read()]).toEqual(
    [0.042, changed, changed].map((a) => expect.closeTo(a, 3)),
  );
  bench.inject({ kind: "missing-value", instrument: "supply" });
  expect(await read()).toBe(9.91e37);
});

test("an E36312A refuses what a channel cannot give", async () => {
  const { tell } = await openSupply();
  expect([await tell("VOLT 12,(@1)"), await tell("VOLT 28,(@2)"), await tell("OUTP 1,(@4)")]).toEqual([
    -222, -222, -222,
  ]);
});

test("an HMP's channel is only armed until the general switch closes, which switches every armed one", async () => {
  const { bench, tell } = await openSupply({ supply: "hmp" });
  const on = () => bench.state().supply.map((channel) => channel.on);
  await tell("INST:NSEL 3;:OUTP:SEL 1");
  expect(on()).toEqual([false, false, false, false]);
  await tell("INST OUT1;:OUTP ON");
  expect(on()).toEqual([true, false, true, false]);
});

test("a 2400 starves at its preset limit, reads back the voltage that was set, and is switched on by MEAS?", async () => {
  const { bench, ask, tell } = await openSupply({ supply: "keithley-2400" });
  expect(await tell("SOUR:VOLT 5;:READ?")).toBe(-221);
  const [volts, amps, , , status] = (await ask("MEAS?")).split(",").map(Number);
  expect([volts, amps, status]).toEqual([5, expect.closeTo(105e-6, 4), 8]);
  expect(bench.state().supply[0]).toMatchObject({ on: true, volts: expect.closeTo(0.0125, 6) });
});

test.each([
  [{ analyzer: "siglent" }, "noiseSupply", 1],
  [{ analyzer: "rigol", supply: "dp800" }, "supply", 2],
  [{ noiseSource: "supply", supply: "hmp" }, "supply", 4],
])("with %j the noise source is on the %s's channel %d, and needs its 28 V", async (options, role, channel) => {
  const { bench } = await openBench(options);
  expect(bench.instruments.noiseSource).toMatchObject({ driver: "supply-noise-source", supply: role, channel });
  const { tell } = terminalAt(bench.instruments[role].address);
  await tell(`INST:NSEL ${channel};:VOLT 25;:OUTP ON`);
  expect(bench.state().noiseSourceOn).toBe(false);
  await tell("VOLT 28");
  await terminalAt(bench.instruments.analyzer.address).tell("*RST");
  expect(bench.state().noiseSourceOn).toBe(true);
  await tell("CURR 0.01");
  expect(bench.state().noiseSourceOn).toBe(false);
});
