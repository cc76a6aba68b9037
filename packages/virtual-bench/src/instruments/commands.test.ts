import { mkdtempSync, readdirSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { across, LOADED_RECEIVERS, openBench, terminalAt } from "../bench.support.js";
import type { VirtualOptions } from "../index.js";

async function open(options: VirtualOptions = {}, stateDirectory?: string) {
  const opened = await openBench(options, { stateDirectory });
  const at = (role: string) => terminalAt(opened.bench.instruments[role].address);
  return { ...opened, at, ...at("vna") };
}

const ONE_POINT = "INIT:CONT OFF;:SENS:SWE:TYPE POIN;POIN 1;:SENS:FREQ:CW 300 MHz;:SENS:BAND 1 kHz";

test("short and long forms, suffixes, units and chains mean the same", async () => {
  const { ask, tell } = await open();
  expect(await tell("sense1:frequency:start 0.1 GHZ;STOP 5e8;:SWE:POIN 41;*CLS;TYPE linear")).toBe(0);
  expect(await ask("FREQ:STAR?;:SENS1:FREQuency:STOP?;:SENS:SWE:POIN?;TYPE?")).toBe("100000000;500000000;41;LIN");
  expect(await ask("SENS2:SWE:POIN?")).toBe("201");
});

test.each([
  ["SENS:FREQU:STAR 1e8", -113],
  ["BOGUS?", -113],
  ["*IDN", -113],
  ["SENS:FREQ:STAR 1e8;SWE:POIN 3", -113],
  ["SENS:FREQ:STAR", -109],
  ["SENS:FREQ:STAR 1e8,2e8", -108],
  ["SENS:FREQ:STAR 1 s", -131],
  ["SENS:FREQ:STAR 1", -222],
  ["SENS:SWE:POIN 60002", -222],
  ["SENS:SWE:TYPE ZIGZAG", -141],
  ["SENS99:SWE:POIN 1", -114],
  ["CALC:PAR:SEL 'Trc1", -151],
  ["CALC:PAR:SEL 'Nothing'", -224],
  ["CALC:PAR:SDEF 'Meter','Pmtr1D1'", -241],
  ["INIT", -213],
  ["INIT:CONT OFF;:CALC:DATA? SDAT", -230],
  ["MMEM:LOAD:CORR 1,'absent.cal'", -256],
  ["MMEM:LOAD:CORR 1,'../up.cal'", -224],
  ["SENS:CORR ON", -221],
  ["?!", -102],
])("%s is not answered, and queues %i", async (message, code) => {
  const { tell, ask } = await open();
  expect(await tell(message)).toBe(code);
  expect(await ask("SYST:ERR?")).toBe('0,"No error"');
});

test("the error queue keeps its order, overflows and shows in the status byte", async () => {
  const { ask, socket } = await open();
  socket.write(`SENS:FREQ:STAR\n${"BOGUS\n".repeat(30)}`);
  expect(await ask("*STB?;*ESR?;*ESR?")).toBe("4;32;0");
  expect(await ask("SYST:ERR:ALL?")).toMatch(/^-109,.*-113,.*-350,"Queue overflow"$/);
});

test.each([
  ["CALC:PAR:SDEF 'n','B3D1RMS'", 0, -224],
  ["INIT:SCOP SING", 0, -113],
  ["SENS:POW:ATT CREC,10", 0, -104],
  ["INIT:CONT:ALL OFF", -113, 0],
  ["CONF:CHAN1:MEAS OFF", -113, 0],
  ["SENS:SWE:POIN 100001", -222, 0],
  ["SENS:BAND 10 MHz", -222, 0],
])("the dialects differ on %s", async (message, zva, znb) => {
  expect([await (await open()).tell(message), await (await open({ vna: "znb" })).tell(message)]).toEqual([zva, znb]);
});

test("the dialects differ in name, filters and hold", async () => {
  const probe = "*IDN?;:SENS2:BAND 2.5 kHz;BAND?;:INIT1:CONT OFF;:INIT2:CONT?";
  expect(await (await open()).ask(probe)).toMatch(/^Rohde&Schwarz,ZVA.*;5000;0$/);
  expect(await (await open({ vna: "znb" })).ask(probe)).toMatch(/^Rohde-Schwarz,ZNB.*;3000;1$/);
});

test("binary data come in either width and byte order", async () => {
  const { socket, reader } = await open();
  socket.write("SENS:FREQ:STAR 1e8;STOP 2e8;:SWE:POIN 2;:FORM REAL,64;:FORM:BORD NORM;:CALC:DATA:STIM?\n");
  const wide = await reader.bytes(21);
  expect([wide?.toString("latin1", 0, 4), wide?.readDoubleBE(12)]).toEqual(["#216", 2e8]);
  socket.write("FORM REAL,32;:FORM:BORD SWAP;:CALC:DATA:STIM?\n");
  expect((await reader.bytes(12))?.readFloatLE(3)).toBe(1e8);
});

test("S-parameters are wrong until calibrated, and a cal group outlives its bench", async () => {
  const folder = mkdtempSync(join(tmpdir(), "virtual-bench-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const state = join(folder, "state");
  const throughDb = async ({ link, ask }: Awaited<ReturnType<typeof open>>) => {
    await link(["vna.1", "vna.2"]);
    return Number(await ask(`${ONE_POINT};:INIT;:CALC:DATA? FDAT`));
  };
  const first = await open({}, state);
  expect(await throughDb(first)).toBeLessThan(-0.7);
  await first.link(...across("calUnit"));
  expect(await first.tell("SENS:CORR:COLL:AUTO '',1,2,3,4;:MMEM:STOR:CORR 1,'Mine.cal'")).toBe(0);
  await first.bench.close();
  // The group, and the list of groups.
  expect(readdirSync(state)).toHaveLength(2);

  const second = await open({ seed: 2 }, state);
  expect(await second.tell("MMEM:LOAD:CORR 1,'mine.cal'")).toBe(0);
  expect(await throughDb(second)).toBeCloseTo(0, 2);
  expect(await second.ask("SENS:CORR:SST?;:SENS:FREQ:CW 1e9;:SENS:CORR:SST?")).toBe("'CAL';'CA?'");
  expect(await (await open({ vna: "znb" }, state)).tell("MMEM:LOAD:CORR 1,'mine.cal'")).toBe(-256);
});

test("the sensor is off by its offset until zeroed, and is not zeroed under power", async () => {
  const { bench, at, link, tell } = await open();
  const sensor = at("powerSensor");
  await link(["vna.1", "sensor.1"]);
  expect(await sensor.tell("CAL:ZERO:AUTO ONCE")).toBe(-231);
  await tell("OUTP OFF");
  expect(Number(await sensor.ask("INIT;:FETCH?"))).toBeGreaterThan(1e-6);
  expect(await sensor.tell("CAL:ZERO:AUTO ONCE;*RST")).toBe(0);
  expect(Math.abs(Number(await sensor.ask("INIT;:FETCH?")))).toBeLessThan(1e-7);
  expect(bench.state()).toMatchObject({ rfOn: false, sensorZeroed: true });
});

test("the VNA's own power calibration makes a wave read its level", async () => {
  const { ask, tell, link } = await open({ sensor: "vna" });
  const level = async () => Number(await ask("INIT;:CALC:DATA? FDAT"));
  await tell(`${ONE_POINT};:SOUR:POW -50;:CALC:PAR:MEAS 'Trc1','B3D1';:OUTP OFF;:SYST:COMM:RDEV:PMET:AZER;:OUTP ON`);
  expect(await tell("SOUR:POW:CORR:ACQ PORT,1")).toBe(-200);
  await link(["vna.1", "sensor.1"]);
  expect(await tell("SOUR:POW:CORR:ACQ PORT,1")).toBe(0);
  await link(["vna.1", "receiver3.1"]);
  expect(await level()).toBeGreaterThan(-27);
  expect(await tell("SENS:CORR:POW:ACQ BWAV,3,PORT,1")).toBe(0);
  expect(await level()).toBeCloseTo(-50, 2);
});

test("a source left on leaks, a bare port is noisy, and a strong tone overloads", async () => {
  const { ask, tell, link } = await open();
  const level = async () => Number(await ask("INIT;:CALC:DATA? FDAT"));
  await tell(`${ONE_POINT};:SENS:BAND 1e6;:SENS:SWE:DET:TIME 1;:CALC:PAR:MEAS 'Trc1','B3D1RMS'`);
  await link(...LOADED_RECEIVERS);
  const leaking = await level();
  await tell("OUTP OFF");
  const quiet = await level();
  expect(leaking - quiet).toBeGreaterThan(1);
  await link(["load1.1", "vna.3"]);
  expect((await level()) - quiet).toBeGreaterThan(42 - 5 - 25 - 3);
  await link(["vna.1", "receiver3.1"]);
  expect(await ask("INIT;:STAT:QUES:INT:HARD?;:OUTP ON;:INIT;:STAT:QUES:INT:HARD?;HARD?")).toBe("0;8;0");
});

test("the analyzer's mean detector reads noise 1.05 dB low, and a reset switches the noise source off", async () => {
  const { bench, at, link } = await open();
  const { ask } = at("analyzer");
  await link(["noiseSource.1", "analyzer.1"]);
  const setUp = "DIAG:SERV:NSO ON;:FREQ:SPAN 0;:SWE:TIME 1;:CALC:MARK:FUNC:SUMM:RMS ON";
  const read = async (detector: string) => Number(await ask(`${setUp};:DET ${detector};:CALC:MARK:FUNC:SUMM:RMS:RES?`));
  expect((await read("RMS")) - (await read("AVER"))).toBeCloseTo(1.05, 1);
  expect(bench.state().noiseSourceOn).toBe(true);
  expect(await ask("*RST;:DIAG:SERV:NSO?")).toBe("0");
});

test.each([
  [
    "rabbit",
    /^POS 1 99999\r\nResult=1 ID#1\r\nCCMT->.*JOB#1 completed.*POS: A1=7380 A2=0 A3=0.*Error: unknown command\r\nResult=-1/s,
  ],
  [
    "stm32",
    /^CCMT->STATUS: 0x000[01]\r\nCCMT->STATUS: 0x0000\r\nCCMT->POS: A1=14800 A2=0 A3=0\r\nCCMT->Error: unknown command\r\nCCMT->$/,
  ],
] as const)("the %s tuner stops silently at its limit", async (firmware, transcript) => {
  const { bench } = await openBench({ tuner: { firmware } });
  const { socket } = terminalAt(bench.addresses.find(({ role }) => role === "tuner")?.address);
  socket.end("POS 1 99999\r\nstatus?\r\nSTATUS?\r\nPOS?\r\nBOGUS\r\n");
  const text = (await socket.toArray()).join("");
  expect(text.slice(text.indexOf("CCMT->") + 6)).toMatch(transcript);
});
