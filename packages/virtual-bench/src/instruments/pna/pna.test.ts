import { toDb } from "@noisewave/rf";
import { describe, expect, test } from "vitest";
import {
  across,
  LOADED_RECEIVERS,
  mean,
  networkSweep,
  openBench,
  referenceNetwork,
  terminalAt,
} from "../../bench.support.js";

const GUIDED = "SENS1:CORR:COLL:GUID";
const numbers = (reply) => reply.split(",").map(Number);
const powers = (data) => data.flatMap((re, at) => (at % 2 === 0 ? [re ** 2 + data[at + 1] ** 2] : []));

async function openPna(options = {}, context = {}) {
  const { bench, link } = await openBench({ vna: "pna", ...options }, context);
  const { ask, tell, socket, reader } = terminalAt(bench.instruments.vna.address);
  const set = async (...messages) => {
    for (const message of messages) expect(await tell(message), message).toBe(0);
  };
  const sweep = async (channel, measurement) =>
    numbers(await ask(`SENS${channel}:SWE:MODE SING;*WAI;:CALC${channel}:MEAS${measurement}:DATA:SDATA?`));
  async function calibrate(ports) {
    await link(...across("calUnit", ports));
    await set(`${GUIDED}:ABOR`);
    for (const port of ports) {
      await set(`${GUIDED}:CONN:PORT${port} 'APC 3.5 female'`, `${GUIDED}:CKIT:PORT${port} 'N4433A ECal 00001'`);
    }
    await set(`${GUIDED}:INIT`, `${GUIDED}:ACQ STAN1`, `${GUIDED}:SAVE`);
  }
  return { bench, link, ask, tell, set, sweep, calibrate, socket, reader };
}

describe("waves", () => {
  async function noise() {
    const pna = await openPna();
    await pna.link(...LOADED_RECEIVERS);
    await pna.set("CALC2:MEAS2:DEF 'b3,1'", "OUTP OFF", "SENS2:SWE:TYPE CW;POIN 20000", "SENS2:FREQ:CW 100 MHz");
    return { ...pna, level: async () => toDb(mean(powers(await pna.sweep(2, 2)))) };
  }

  test("the IF bandwidth is cut to a tenth at 100 MHz, and reads back uncut", async () => {
    const { ask, set, level } = await noise();
    const cut = await level();
    expect(Number(await ask("SENS2:BWID?"))).toBe(100e3);
    await set("SENS2:BWID:TRAC OFF");
    expect((await level()) - cut).toBeCloseTo(10, 0.5);
  });

  test("the level shifts by 1 dB from 1 MHz up, and a bandwidth is rounded up", async () => {
    const { ask, set, level } = await noise();
    await set("SENS2:BWID:TRAC OFF", "SENS2:BWID 500 kHz");
    expect(Number(await ask("SENS2:BWID?"))).toBe(600e3);
    const narrow = await level();
    await set("SENS2:BWID 3 MHz");
    expect((await level()) - narrow).toBeCloseTo(toDb(5) + 1, 0.5);
  });

  test("averaging one receiver takes 1.05 dB off its noise, and no more", async () => {
    const { set, level } = await noise();
    const plain = await level();
    await set("SENS2:AVER ON;AVER:COUN 1000");
    expect((await level()) - plain).toBeCloseTo(toDb(Math.PI / 4), 0.5);
  });

  test("are in √mW, where an R&S VNA gives volts", async () => {
    const { link, set, sweep, ask } = await openPna();
    await link(["vna.1", "vna.2"]);
    await set("CALC2:MEAS2:DEF 'b2,1'", "SENS2:SWE:TYPE CW;POIN 1", "SOUR2:POW -20");
    const [milliwatts] = powers(await sweep(2, 2));
    expect(Number(await ask("CALC2:MEAS2:DATA:FDATA?"))).toBeCloseTo(toDb(milliwatts), 6);

    const other = await openBench({ vna: "znb" });
    await other.link(["vna.1", "vna.2"]);
    const zva = terminalAt(other.bench.instruments.vna.address);
    await zva.tell("CALC:PAR:SDEF 'b','B2D1';:SWE:TYPE CW;POIN 1;:SOUR:POW -20");
    const [squareVolts] = powers(numbers(await zva.ask("CALC:DATA? SDAT")));
    expect(toDb(milliwatts / ((1000 * squareVolts) / 50))).toBeCloseTo(0, 1);
  });

  test("binary data are big-endian until swapped", async () => {
    const { set, socket, reader } = await openPna();
    await set("SENS:FREQ:STAR 123456789;:SENS:SWE:POIN 1", "FORM REAL,64");
    socket.write("CALC:MEAS:X?\nFORM:BORD SWAP;:CALC:MEAS:X?\n");
    expect((await reader.bytes(12)).readDoubleBE(3)).toBe(123456789);
    expect((await reader.bytes(12)).readDoubleLE(3)).toBe(123456789);
  });

  test("an overload is queued unless its warning is off", async () => {
    const { tell, set } = await openPna({ faults: [{ kind: "overload", repeat: "always" }] });
    expect(await tell("SENS:SWE:MODE SING")).toBe(-231);
    await set("SYST:PREF:ITEM:REC:CERR OFF", "SENS:SWE:MODE SING");
  });
});

describe("S-parameters", () => {
  const truth = referenceNetwork("amplifiers/uhf-two-port.s2p");
  const [s21re, s21im] = truth.s.data.slice(4, 6);
  const SWEEP = "SENS1:FREQ:STAR 100e6;STOP 500e6;:SENS1:SWE:POIN 3;:SENS1:BWID 100;:SOUR1:POW -30";

  async function calibrated(options = {}, context = {}) {
    const pna = await openPna({ dut: "uhf-two-port", vnaPorts: 2, ...options }, context);
    await pna.set(SWEEP, "CALC1:MEAS2:DEF 'S21'");
    await pna.calibrate([1, 2]);
    await pna.link(...across("twoPortDut", [1, 2]));
    const error = async () => {
      const [re, im] = await pna.sweep(1, 2);
      return Math.hypot(re - s21re, im - s21im) / Math.hypot(s21re, s21im);
    };
    return { ...pna, error };
  }

  test("are right after a guided calibration, and only while it is on and covers the sweep", async () => {
    const { ask, set, error } = await calibrated();
    expect(await error()).toBeLessThan(1e-3);
    expect(await ask("CALC1:MEAS2:CORR:IND?")).toBe("MAST");
    expect(await ask("SENS1:SWE:POIN 5;:CALC1:MEAS2:CORR:IND?")).toBe("INT");
    expect(await ask("SENS1:FREQ:STOP 1e9;:CALC1:MEAS2:CORR:IND?")).toBe("NONE");
    await set("SENS1:CORR OFF");
    expect(await error()).toBeGreaterThan(0.1);
  });

  test("have the residual errors that an R&S VNA has for the same seed", async () => {
    const options = { errors: "realistic", seed: 3 };
    const pna = await calibrated(options);
    const [re, im] = await pna.sweep(1, 2);

    const { role, link } = await openBench({ dut: "uhf-two-port", vna: "znb", ...options });
    const { sParameters } = await role("vna");
    const sweep = { ...networkSweep([100e6, 300e6, 500e6], [1, 2]), ifBandwidthHz: 100 };
    await link(...across("calUnit", [1, 2]));
    await sParameters.calibrate(sweep, "same.cal");
    await link(...across("twoPortDut", [1, 2]));
    const other = (await sParameters.measure(sweep, "same.cal")).data;
    expect(Math.hypot(re - other[4], im - other[5])).toBeLessThan(Math.hypot(re - s21re, im - s21im) / 10);
  });

  test("a cal set outlasts a preset, and with 1 brings its own sweep", async () => {
    const { ask, set, tell, error } = await calibrated();
    expect(await tell("SENS1:CORR:CSET:COPY 'bench.cal'")).toBe(-224);
    await set("SENS1:CORR:CSET:COPY 'bench'", "*RST", "CALC1:MEAS2:DEF 'S21'", "SENS1:CORR:CSET:ACT 'BENCH',0");
    expect(await ask("SENS1:SWE:POIN?;:SENS1:CORR:CSET:ACT? NAME")).toBe('+201;"bench"');
    await set("SENS1:CORR:CSET:ACT 'bench',1");
    expect(await ask("SENS1:SWE:POIN?")).toBe("+3");
    expect(await error()).toBeLessThan(1e-3);
    expect(await ask("CSET:DEL 'bench';EXIS? 'bench';:SENS1:CORR?")).toBe("0;0");
  });

  test("a port extension that was left on turns them, under a correction that looks sound", async () => {
    const { ask, set, error } = await calibrated({ flaws: { leftOver: { portExtension: "150 ps" } } });
    // |1 − exp(jφ)| = 2·sin(φ/2)
    expect(await error()).toBeCloseTo(2 * Math.sin(Math.PI * 100e6 * 150e-12), 2);
    expect(await ask("CALC1:MEAS2:CORR:IND?")).toBe("MAST");
    await set("SENS1:CORR:EXT OFF");
    expect(await error()).toBeLessThan(1e-3);
  });

  test("the source match term has the size of the port's reflection", async () => {
    const { ask } = await calibrated({ flaws: { sourceMatch: 0.2 } });
    const sizes = powers(numbers(await ask("SENS1:CORR:CSET:DATA? ESRM,1,1"))).map(Math.sqrt);
    expect(sizes).toEqual([0, 1, 2].map(() => expect.closeTo(0.2, 2)));
  });

  test("the N-port query follows the display, has S21 second, and gives zeros for what is not known", async () => {
    const { ask, set } = await calibrated();
    const query = async () => numbers(await ask("CALC1:MEAS2:DATA:SNP:PORT? '1,2'"));
    expect((await query())[9]).toBeCloseTo(toDb(s21re ** 2 + s21im ** 2), 1);
    await set("MMEM:STOR:TRAC:FORM:SNP RI");
    expect((await query())[9]).toBeCloseTo(s21re, 1);
    expect((await query())[21]).toBeCloseTo(truth.s.data[6], 2);
    await set("SENS1:CORR OFF");
    expect((await query()).slice(15)).toEqual(Array(12).fill(0));
  });

  test("the last user's choices, a loose module and a missing port are refused", async () => {
    const { tell, set, link } = await openPna({ vnaPorts: 2 });
    await set(`${GUIDED}:CONN:PORT1 'APC 3.5 female'`, `${GUIDED}:CKIT:PORT1 'N4433A ECal 00001'`);
    expect(await tell(`${GUIDED}:INIT`)).toBe(-221);
    await set(`${GUIDED}:CONN:PORT2 'Not used'`, `${GUIDED}:INIT`);
    await link(["vna.2", "calUnit.1"]);
    expect(await tell(`${GUIDED}:ACQ STAN1`)).toBe(-200);
    expect(await tell(`${GUIDED}:SAVE`)).toBe(-221);
    expect(await tell("CALC1:MEAS2:DEF 'b3,1'")).toBe(-224);
    expect(await tell("CALC1:MEAS1:DEF 'S21'")).toBe(-221);
    expect(await tell("CALC1:PAR:SDEF 'a','S21'")).toBe(-113);
  });
});
