import { expect, test } from "vitest";
import { across, openBench, terminalAt } from "../bench.support.js";
import type { VirtualOptions } from "../index.js";

async function open(options: VirtualOptions = {}) {
  const opened = await openBench(options);
  const at = (role: string) => terminalAt(opened.bench.instruments[role].address);
  return { ...opened, at, ...at("vna") };
}

const ONE_POINT = "INIT:CONT OFF;:SENS:SWE:TYPE POIN;POIN 1;:SENS:FREQ:CW 1 GHz;:SENS:BAND 1 kHz";
const ONE_SEGMENT =
  "INIT:CONT OFF;:SENS:SEGM:CLE;ADD;SWE:POIN 1;:SENS:SEGM:FREQ:STAR 1e9;STOP 1e9;:SENS:SWE:TYPE SEGM;:INIT";

test.each([
  [{ vna: "znb" }, ONE_SEGMENT, -221],
  [{ vna: "zva" }, ONE_SEGMENT, 0],
  [{ vna: "znb" }, "SENS:POW:ATT 3,35", -222],
  [{ vna: "zva" }, "SENS:POW:ATT 3,35", 0],
  [{ vna: "znb", vnaOptions: [] }, "SOUR:POW -75", -222],
  [{ vna: "znb" }, "SOUR:POW -75", 0],
  [{ vnaOptions: ["B31"] }, "SENS:BAND 5 MHz", -222],
  [{ vnaOptions: ["B31"] }, "SENS:POW:ATT 2,10", -241],
  [{ vnaOptions: ["K17"] }, "SOUR:POW1:ATT:MODE LNO", -241],
  [{ vnaPorts: 2 }, "CALC:PAR:SDEF 'x','S31'", -224],
  [{ vnaPorts: 2 }, "SOUR:POW3:STAT ON", -114],
  [{}, "SENS:CORR:CDAT? 'SRCMATCH',1,0", -221],
])("on %j, %s gives the error %i", async (options, message, code) => {
  expect(await (await open(options)).tell(message)).toBe(code);
});

test("what the last user left changes S-parameters, is in a new channel too, and goes with its own command", async () => {
  const { ask, tell, link } = await open({ flaws: { leftOver: { portExtension: "100 ps", deembedding: "1 dB" } } });
  await link(...across("calUnit"));
  expect(await tell(`${ONE_POINT};:SENS:CORR:COLL:AUTO '',1,2`)).toBe(0);
  await link(["vna.1", "vna.2"]);
  const shown = async (format) => Number(await ask(`CALC:FORM ${format};:INIT1;:CALC:DATA? FDAT`));
  expect(await ask("SENS:CORR:SST?;OFFS1?;OFFS2?;:SENS2:CORR:OFFS1?")).toBe("'CAL';1;0;1");
  expect(await shown("PHAS")).toBeCloseTo(360 * 1e9 * 300e-12, 1);
  expect(await shown("MLOG")).toBeCloseTo(1, 2);
  await tell("CALC:TRAN:VNET:SEND:DEEM1 OFF");
  expect(await shown("PHAS")).toBeCloseTo(36, 1);
  await tell("SENS:CORR:OFFS1:STAT OFF");
  expect(await shown("PHAS")).toBeCloseTo(0, 1);
});

test("a level can differ from its read-back", async () => {
  const referenceDbm = async (options, settings) => {
    const { ask } = await open(options);
    const [level, wave] = (
      await ask(`${ONE_POINT};:CALC:PAR:SDEF 'a','A1';:${settings};:SOUR:POW?;:INIT;:CALC:DATA? FDAT`)
    ).split(";");
    return Number(wave) - Number(level);
  };
  const plain = await referenceDbm({}, "SOUR:POW -60");
  const left = { flaws: { leftOver: { powerOffset: "20 dB", powerSlope: "2 dB" } } };
  expect((await referenceDbm(left, "SOUR:POW -60")) - plain).toBeCloseTo(22, 2);
  expect((await referenceDbm(left, "SOUR:POW -60;POW1:OFFS 0,CPAD;SLOP 0")) - plain).toBeCloseTo(0, 2);
  expect((await referenceDbm({ vnaOptions: [] }, "SOUR:POW -60")) - plain).toBeCloseTo(20, 2);
  expect((await referenceDbm({}, "SOUR:POW -60;POW1:ATT 10")) - plain).toBeCloseTo(10, 2);
});

test("the source's broadband noise reaches the sensor, less the attenuator", async () => {
  const watts = async (options, mode) => {
    const { tell, at, link } = await open(options);
    await link(["vna.1", "sensor.1"]);
    await tell(`${ONE_POINT};:SOUR:POW -10;POW1:ATT:MODE ${mode}`);
    return Number(await at("powerSensor").ask("SENS:FREQ 1e9;:INIT;:FETCH?"));
  };
  const quiet = await watts({}, "AUTO");
  const noisy = { flaws: { sourceNoise: "-20 dBm" } };
  expect(((await watts(noisy, "AUTO")) - quiet) / 1e-5).toBeCloseTo(1, 6);
  expect(((await watts(noisy, "LNO")) - quiet) / 1e-5).toBeCloseTo(0.01, 6);
});

test("a realistic VNA's points have an overhead", async () => {
  const sweep = `${ONE_POINT};:SENS:BAND 5 MHz;:SENS:SWE:POIN 1000;TIME?`;
  expect(Number(await (await open()).ask(sweep))).toBeCloseTo(0.2e-3, 9);
  expect(Number(await (await open({ errors: "realistic" })).ask(sweep))).toBeCloseTo(3.5e-3, 9);
});

test("a client finds the channels, traces, ports and cal groups", async () => {
  const { ask, tell, link } = await open();
  await link(...across("calUnit"));
  await tell("SENS:CORR:COLL:AUTO '',1,2;:MMEM:STOR:CORR 1,'a.cal';CORR 1,'b.cal';:MMEM:DEL:CORR 'A.cal'");
  expect(await tell("CALC3:PAR:SDEF 'mine','S11';:DISP:WIND1:TRAC:EFE 'mine';:SENS:SWE:TIME:AUTO 1")).toBe(0);
  expect(await ask("CONF:CHAN:CAT?;:CONF:TRAC:CAT?;CHAN:NAME:ID? 'mine'")).toBe("'1,Ch1,3,Ch3';'1,Trc1,2,mine';3");
  expect(await ask("SOUR:GRO:COUN?;PORT?;:SOUR:LPOR2?")).toBe("1;1,2,3,4;2");
  expect(await ask("MMEM:CDIR DEF;CDIR 'Calibration\\Data';CAT?")).toMatch(/^\d+, \d+, b\.cal, , \d+$/);
});

test("the sensor tells the end of a measurement only in its measuring register", async () => {
  const { ask } = (await open({ speed: 1 })).at("powerSensor");
  const started = "STAT:OPER:MEAS:NTR 2;PTR 0;:SENS:AVER:COUN 30;:INIT;:STAT:OPER:COND?;MEAS:COND?;EVEN?";
  expect(await ask(started)).toBe("0;2;0");
  expect(await ask("*WAI;STAT:OPER:MEAS:COND?;EVEN?;EVEN?")).toBe("0;2;0");
});

test("a tuner may have only what its manual promises", async () => {
  const { bench } = await openBench({ tuner: { lacks: ["init-query", "status-line"] } });
  const { socket } = terminalAt(bench.addresses.find(({ role }) => role === "tuner")?.address);
  socket.end("INIT?\r\nSTATUS?\r\nPOS? 0\r\n");
  expect((await socket.toArray()).join("")).toMatch(/unknown command.*STATUS\?\r\nResult=0 .*A1=0 A2=0 A3=0/s);
  await expect(openBench({ tuner: { firmware: "stm32", lacks: ["status-line"] } })).rejects.toThrow(/choose rabbit/);
});
