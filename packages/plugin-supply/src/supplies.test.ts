import { expect, test } from "vitest";
import { ignoring, meddle, openBench, refused } from "../../scpi/src/virtual-bench.support.js";
import plugin from "./index.js";

const frequencyHz = [1e9];
const RAIL = { channel: 1, volts: 5, limitAmps: 0.1 };
const live = (bench) => bench.state().supply.map(({ on }) => on);

test.each(["e36300", "hmp", "dp800", "keithley-2400", "keithley-2450"])(
  "%s: a check leaves a live output as it is, and reading switches nothing on",
  async (supply) => {
    const { connect, bench } = await openBench([plugin], { supply });
    const { dcSupply } = await connect("supply");
    expect(await dcSupply.read(1)).toEqual({ on: false, volts: 0, amps: 0, limited: false });
    expect(live(bench)).not.toContain(true);
    await dcSupply.on(RAIL);
    await dcSupply.check({ frequencyHz, ports: [1], volts: 3, amps: 0.01 });
    for (const [demand, message] of [
      [{ ports: [1], volts: 300 }, "not 300 V"],
      [{ ports: [1], volts: 5, amps: 20 }, "not 20 A"],
      [{ ports: [5] }, "no channel 5"],
    ])
      await expect(dcSupply.check({ frequencyHz, ...demand })).rejects.toMatchObject(refused(message));
    expect(bench.state().supply[0]).toMatchObject({ on: true, volts: 5, limited: false });
  },
);

test("a negative rail is given by a SourceMeter, and refused by a supply that would reverse it", async () => {
  const gate = { frequencyHz, ports: [1], volts: -1.2, amps: 0.1 };
  const { dcSupply: unipolar } = await (await openBench([plugin])).connect("supply");
  await expect(unipolar.check(gate)).rejects.toMatchObject(refused("swap the leads"));
  const { dcSupply } = await (await openBench([plugin], { supply: "keithley-2450" })).connect("supply");
  await dcSupply.check(gate);
  await dcSupply.on({ ...RAIL, volts: -1.2 });
  expect((await dcSupply.read(1)).volts).toBeCloseTo(-1.2, 2);
});

test.each(["e36300", "hmp", "dp800"])("%s: somebody else's channel stays on", async (supply) => {
  const { connect, bench } = await openBench([plugin], { supply });
  await (await connect("supply")).dcSupply.on({ ...RAIL, channel: 2 });
  for (const options of [{}, { channels: [1] }]) {
    const ours = await connect("supply", options);
    await ours.dcSupply.on(RAIL);
    expect(live(bench).slice(0, 2)).toEqual([true, true]);
    await ours.safeState();
    expect(live(bench).slice(0, 2)).toEqual([false, true]);
  }
  const { dcSupply } = await connect("supply", { channels: [1] });
  await expect(dcSupply.on({ ...RAIL, channel: 2 })).rejects.toMatchObject(refused("not among its `channels`"));
  await dcSupply.off(2);
  expect(live(bench)[1]).toBe(true);
});

test("an HMP's channel that was left armed does not come on with ours, as it does with OUTP:GEN alone", async () => {
  const { connect, bench } = await openBench([plugin], { supply: "hmp" });
  await meddle(bench.instruments.supply, "INST:NSEL 3", "VOLT 12", "OUTP:SEL ON", "OUTP:GEN ON");
  expect(live(bench)).toEqual([false, false, true, false]);
  await meddle(bench.instruments.supply, "OUTP:GEN OFF");
  await (await connect("supply")).dcSupply.on(RAIL);
  expect(live(bench)).toEqual([true, false, false, false]);
});

test.each(["keithley-2400", "keithley-2450"])("%s: a fixed current range would be a lower limit", async (supply) => {
  const { connect, bench } = await openBench([plugin], { supply });
  await meddle(bench.instruments.supply, "SENS:CURR:RANG 0.001");
  await ignoring(await connect("supply"), /CURR:RANG/).dcSupply.on(RAIL);
  expect(bench.state().supply[0].limited).toBe(true);
  await (await connect("supply")).dcSupply.on(RAIL);
  expect(bench.state().supply[0]).toMatchObject({ limited: false, amps: expect.closeTo(0.042, 3) });
});

test("a noise source's safe state leaves the amplifier on, and a channel without 28 V is refused", async () => {
  const { connect, bench } = await openBench([plugin], { supply: "dp800", noiseSource: "supply" });
  await (await connect("supply")).dcSupply.on(RAIL);
  const source = await connect("noiseSource");
  await source.noiseSource.set(true);
  expect(bench.state().noiseSourceOn).toBe(true);
  await source.safeState();
  expect([bench.state().noiseSourceOn, live(bench)[0]]).toEqual([false, true]);
  const { noiseSource } = await connect("noiseSource", { channel: 3 });
  await expect(noiseSource.check({ frequencyHz })).rejects.toMatchObject(refused("not 28 V"));
});
