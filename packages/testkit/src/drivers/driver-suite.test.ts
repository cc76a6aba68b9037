import { connect } from "node:net";
import { defineDriver, InstrumentError } from "@noisewave/core";
import { defineScpiDriver, ScpiSession } from "@noisewave/scpi";
import { describe, expect, test } from "vitest";
import { z } from "zod";
import { driverSuite, fakeScpi, register, runSuite } from "../index.js";

const WATTS = 1e-4;

const instrument = {
  identity: "Example,PM1,1001,1.0",
  settings: { UNIT: "DBM", FREQ: 50e6, NSO: 0 },
  commands: { "READ?": ({ UNIT, FREQ }) => (UNIT === "W" ? WATTS * (FREQ / 1e9) : -10) },
  sourcesOn: ({ NSO }) => NSO === 1,
  calls: [
    { name: "read", run: (meter) => meter.absolutePower.read(1e9), expected: WATTS },
    { name: "switch on", run: (meter) => meter.noiseSource.set(true).then(() => []), expected: [] },
  ],
};
const fake = fakeScpi(instrument);

async function read(session, hertz) {
  await session.set("UNIT", "W");
  await session.set("FREQ", hertz);
  return session.queryNumber("READ?");
}

const driverWith = (changes = () => ({}), reading = read) =>
  defineScpiDriver({
    name: "meter",
    about: "A meter with a noise source",
    capabilities: ["absolutePower", "noiseSource"],
    connect: async (session) => ({
      absolutePower: { zero: async () => {}, read: (hertz) => reading(session, hertz) },
      noiseSource: { set: (on) => session.set("NSO", on), enr: async () => undefined },
      safeState: () => session.set("NSO", false),
      ...(await changes(session)),
    }),
  });

const sound = driverWith();
const reading = (other) => driverWith(undefined, other);
const connecting = (change) => ({
  ...sound,
  connect: (options, context) => sound.connect(...change(options, context)),
});

/** A driver on a bare socket, which believes every reply and knows no error queue. */
const credulous = defineDriver({
  ...sound,
  async connect({ address }) {
    const socket = connect(Number(address.split("::")[2]), "127.0.0.1").on("error", () => {});
    const ask = (text) =>
      new Promise((resolve, reject) => {
        socket.once("data", (reply) => resolve(Number.parseFloat(reply))).write(`${text}\n`);
        socket.once("close", () => reject(new InstrumentError("closed")));
      });
    return {
      absolutePower: { read: (hertz) => ask(`UNIT W;FREQ ${hertz};READ?`) },
      noiseSource: { set: () => ask("NSO ON;*OPC?") },
      close: async () => socket.destroy(),
    };
  },
});

describe("a sound driver", () => register(test, driverSuite(sound, fake)));

const BROKEN = [
  [
    "gives milliwatts",
    "units",
    /read gave \[0\.1\]/,
    reading(async (session, hertz) => 1000 * (await read(session, hertz))),
  ],
  ["declares what no call uses", "units", /uses tuning/, { ...sound, capabilities: ["absolutePower", "tuning"] }],
  [
    "does not read its frequency back",
    "read-back",
    /"FREQ 1000000000" taken as "FREQ 500000000"/,
    reading(async (session, hertz) => {
      await session.set("UNIT", "W");
      await session.write(`FREQ ${hertz}`);
      return session.queryNumber("READ?");
    }),
  ],
  [
    "does not read its unit back",
    "read-back",
    /"UNIT W" ignored/,
    reading(async (session, hertz) => {
      await session.write("UNIT W");
      await session.set("FREQ", hertz);
      return session.queryNumber("READ?");
    }),
  ],
  [
    "waits for ever",
    "time-outs",
    /held back, was still waiting/,
    connecting((options, context) => [{ ...options, timeout: 1e4 }, context]),
  ],
  [
    "gives zero after a failure",
    "errors: a dropped",
    /cut off, gave \[0\]/,
    reading((session, hertz) => read(session, hertz).catch(() => 0)),
  ],
  [
    "throws plain errors",
    "errors: a dropped",
    /must throw an InstrumentError/,
    reading((session, hertz) => read(session, hertz).catch(() => Promise.reject(new Error("failed")))),
  ],
  ["believes half a reply", "errors: a dropped", /cut off, gave/, credulous],
  ["ignores the error queue", "errors: a fault", /instrument-error, gave \[0\.00005\]/, credulous],
  ["has no safe state", "safe state", /left a source on/, driverWith(() => ({ safeState: async () => {} }))],
  [
    "switches off only what it switched on",
    "safe state",
    /on a new connection/,
    driverWith((session) => {
      let on = false;
      const set = (state) => session.set("NSO", state).then(() => (on = state));
      return { noiseSource: { set }, safeState: async () => on && set(false) };
    }),
  ],
  [
    "switches on as it connects",
    "safe state",
    /Connecting switched/,
    driverWith((session) => session.set("NSO", true)),
  ],
  [
    "ignores the abort",
    "abort",
    /after the abort/,
    connecting((options, context) => [options, { ...context, signal: new AbortController().signal }]),
  ],
  ["leaves its socket open", "close", /left a socket open/, driverWith(() => ({ close: async () => {} }))],
  [
    "has a default address",
    "options",
    /default address/,
    { ...sound, options: z.strictObject({ address: z.string().default("TCPIP::127.0.0.1::1::SOCKET") }) },
  ],
  [
    "traces nothing",
    "snapshot",
    /context.trace/,
    connecting((options, context) => [options, { ...context, trace() {} }]),
  ],
];

test.concurrent.each(BROKEN)("catches a driver that %s", async (_, check, complaint, driver) => {
  const checks = driverSuite(driver, fake, { patienceSeconds: 4 }).filter(({ name }) => name.startsWith(check));
  const failures = await runSuite(checks);
  expect(failures.map(({ error }) => error.message)).toEqual([expect.stringMatching(complaint)]);
});

test("refuses a rig that is not a raw socket", async () => {
  const start = async () => ({ ...(await fake()), options: { address: "TCPIP::127.0.0.1::INSTR" } });
  const [failure] = await runSuite(driverSuite(sound, start).slice(0, 1));
  expect(failure.error.message).toMatch(/not a raw socket on 127.0.0.1/);
});

test("the fake rejects an unknown header, and a reset restores its settings", async () => {
  const rig = await fake();
  const session = await ScpiSession.open(
    { ...rig.options, timeout: 30 },
    { signal: new AbortController().signal, trace() {} },
  );
  try {
    await expect(session.write("FREQUENCY 1")).rejects.toThrow(/-113/);
    await session.write("unit w;:FREQ 2E9");
    expect(await session.query("UNIT?;FREQ?;*RST;FREQ?")).toBe("W;2000000000;50000000");
  } finally {
    await session.close();
    await rig.close();
  }
});
