import { expect, test } from "vitest";
import { z } from "zod";
import { defineScpiDriver } from "./driver.js";
import { sharedSession } from "./peer.js";
import { scriptedInstrument } from "./scripted.support.js";

const meter = defineScpiDriver({
  name: "acme-meter",
  about: "A power meter",
  capabilities: ["absolutePower"],
  models: /^PM/,
  options: { range: z.int().default(1) },
  accuracy: { sourcePowerDb: 0.05, connectorDb: 0.01 },
  unconfirmed: [
    { command: "SILENT?", about: "Never answers", probe: "SILENT?" },
    { command: "READ?", about: "Answers", probe: "READ?" },
    { command: "ZERO", about: "Is not safe to try" },
  ],
  connect: (session, { range }) => ({
    settings: { range },
    absolutePower: { zero: () => session.write("ZERO"), read: () => session.queryNumber("READ?") },
  }),
});

const context = { signal: new AbortController().signal, trace() {} };
const connect = (entry) => meter.connect(meter.options.parse(entry), context);

test("a driver gets its snapshot, accuracy override, shared session and closing", async () => {
  const { address, sockets } = await scriptedInstrument({ "READ?": "1E-3\n" });
  const instrument = await connect({ address, accuracy: { sourcePowerDb: 0.1 } });
  expect(await instrument.snapshot()).toEqual({
    vendor: "Acme",
    model: "PM1",
    serial: "42",
    firmware: "1.0",
    settings: { range: 1 },
    accuracy: { sourcePowerDb: 0.1, connectorDb: 0.01 },
  });
  expect(await instrument.absolutePower.read(1e9)).toBe(1e-3);
  expect(sharedSession(instrument).session.identity.model).toBe("PM1");
  await instrument.close();
  await instrument.close();
  await expect(instrument.absolutePower.read(1e9)).rejects.toThrow("closed");
  await expect.poll(() => sockets.size, { timeout: 10_000 }).toBe(0);
});

test("there is no default address, and no unknown key", () => {
  expect(meter.options.safeParse({}).error.issues[0].path).toEqual(["address"]);
  expect(meter.options.safeParse({ address: "TCPIP::127.0.0.1::INSTR", rnage: 1 }).success).toBe(false);
});

test("another model is refused, and its connection closed", async () => {
  const { address, sockets } = await scriptedInstrument({ "*IDN?": "Acme,Scope,1,1\n" });
  await expect(connect({ address })).rejects.toMatchObject({
    retry: false,
    message: expect.stringMatching("Acme Scope"),
  });
  await expect.poll(() => sockets.size, { timeout: 10_000 }).toBe(0);
});

test("diagnosis goes on after a query that is never answered", async () => {
  const { address, heard } = await scriptedInstrument({ "READ?": "1E-3\n" });
  const instrument = await connect({ address, timeout: "1 s" });
  expect(await instrument.diagnose()).toEqual([
    { command: "SILENT?", status: "rejected", detail: expect.stringMatching("timed out") },
    { command: "READ?", status: "accepted", detail: "1E-3" },
    { command: "ZERO", status: "not-tried" },
  ]);
  expect(heard).not.toContain("ZERO");
  await instrument.close();
});
