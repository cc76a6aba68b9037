import { isInstrumentError } from "@noisewave/core";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readStrings } from "./replies.js";
import { blockOf, scriptedSession } from "./scripted.support.js";
import { quote } from "./text.js";

const failure = (promise) => promise.then(expect.unreachable, (error) => error);
const later = (milliseconds, reply) => (socket) => setTimeout(() => socket.write(reply), milliseconds);
const dribble = (bytes) => async (socket) => {
  for (const byte of Buffer.from(bytes))
    await new Promise((sent) => socket.write(Buffer.of(byte), () => setTimeout(sent)));
};

describe("replies", () => {
  test("are read whole however they are split, and traced without their terminators", async () => {
    const values = new Float64Array(Uint8Array.of(10, 10, 10, 10, 10, 10, 10, 10).buffer);
    const { session, traffic } = await scriptedSession({
      "A?": dribble("+1.5E-3\r\n"),
      "B?": dribble(blockOf(values)),
    });
    expect(session.identity).toEqual({ vendor: "Acme", model: "PM1", serial: "42", firmware: "1.0" });
    expect(await session.queryNumber("A?")).toBe(0.0015);
    expect(await session.queryFloats("B?", new Float64Array(1))).toEqual(values);
    expect(traffic).toContainEqual(["receive", "+1.5E-3"]);
    expect(traffic).toContainEqual(["receive", blockOf(values).subarray(0, -1)]);
  });

  test("can be 32-bit floats in the long block form, and are scaled", async () => {
    const payload = Buffer.from(Float32Array.of(1.5, -2).buffer);
    const { session } = await scriptedSession({
      "B?": Buffer.concat([Buffer.from("#(8)"), payload, Buffer.from("\r\n")]),
    });
    expect([...(await session.queryFloats("B?", new Float64Array(2), { bits: 32, scale: 2 }))]).toEqual([3, -4]);
  });

  test.each(["9.91E37", "-9.9E37", "NAN", "", "1,2", "0x10", "1 V", "1e999"])("%j is no number", async (reply) => {
    const { session } = await scriptedSession({ "A?": `${reply}\n` });
    expect(await failure(session.queryNumber("A?"))).toMatchObject({ command: "A?", retry: true });
  });

  test.each([
    ["the marker", blockOf(Float64Array.of(1, 9.91e37)), /not measured/],
    ["NaN", blockOf(Float64Array.of(Number.NaN, 1)), /not measured/],
    ["another length", blockOf(Float64Array.of(1)), /holds 8 bytes where 16/],
    ["text", "1,2\n", /not a block/],
    ["no length", "#0abc\n", /no valid block header/],
    ["a length past the limit", "#9999999999\n", /past the limit/],
  ])("a block with %s is refused", async (_, reply, message) => {
    const { session } = await scriptedSession({ "B?": reply });
    await expect(session.queryFloats("B?", new Float64Array(2))).rejects.toThrow(message);
  });

  test("calls made at once each get their own answer", async () => {
    const { session } = await scriptedSession({ "A?": later(20, "1\n"), "B?": "2\n" });
    expect(await Promise.all([session.queryNumber("A?"), session.queryNumber("B?")])).toEqual([1, 2]);
  });
});

describe("a stale answer", () => {
  const block = (value) => blockOf(Float64Array.of(value));
  const readBlock = (session) => session.queryFloats("A?", new Float64Array(1));
  const slowly = (stale, fresh) => (socket) => socket.write(stale, () => later(30, fresh)(socket));

  test.each([
    ["a number with the true one", "7\n8\n", (session) => session.queryNumber("A?")],
    ["a number well before the true one", slowly("7\n", "8\n"), (session) => session.queryNumber("A?")],
    ["a block of the right size", Buffer.concat([block(7), block(8)]), readBlock],
    ["an error entry in the place of text", '0,"No error"\n', (session) => session.query("A?")],
  ])("is never returned: %s", async (_, reply, ask) => {
    const script = { "A?": reply };
    // An instrument answers in order, so the error entry waits for the late answer.
    if (typeof reply === "function") script["SYST:ERR?"] = later(60, '0,"No error"\n');
    const { session } = await scriptedSession(script);
    expect((await failure(ask(session))).message).toMatch(/stale answer.*command: A\?/);
    expect(session.alive).toBe(false);
  });

  test("cannot follow a time-out, since the session is then dead", async () => {
    const { session, heard } = await scriptedSession({ "B?": "2\n" }, 1);
    expect((await failure(session.queryNumber("A?"))).message).toBe("timed out after 1 s (command: A?)");
    expect((await failure(session.queryNumber("B?"))).message).toMatch(/has ended: timed out/);
    expect(heard).not.toContain("B?");
  });
});

describe("errors", () => {
  test("of the instrument name the command, empty the queue and leave the session usable", async () => {
    const { session } = await scriptedSession({
      BAD: (_, errors) => errors.push('-113,"Undefined header\x1b[2J"', "-200,'Execution error'"),
      BUSY: (_, errors) => errors.push('-300,"Device error"'),
    });
    const error = await failure(session.write("BAD"));
    expect(isInstrumentError(error)).toBe(true);
    expect(error.message).toBe(
      'the instrument reports -113 "Undefined header?[2J", -200 "Execution error" (command: BAD)',
    );
    expect(error.retry).toBe(false);
    expect((await failure(session.write("BUSY"))).retry).toBe(true);
    await session.write("GOOD");
  });

  test("a setting that reads back otherwise is refused for good", async () => {
    const { session } = await scriptedSession({ "BAND?": "1E6\n", "TYPE?": "poin\n", "OUTP?": "1\n" });
    await session.set("BAND", 1e6);
    await session.set("TYPE", "POIN");
    const error = await failure(session.set("BAND", 5e6, { remedy: "ask for less" }));
    expect(error).toMatchObject({ command: "BAND 5000000", retry: false });
    expect(error.message).toMatch("reads back as 1000000, not 5000000: ask for less");
    await expect(session.set("OUTP", false)).rejects.toThrow("reads back as true");
  });

  test("a dropped connection fails the call in flight", async () => {
    const { session } = await scriptedSession({ "A?": (socket) => socket.end("1.23") });
    expect(await failure(session.queryNumber("A?"))).toMatchObject({ command: "A?", retry: true });
  });

  test("an abort fails the call in flight, and hangs up", async () => {
    const { session, abort, sockets } = await scriptedSession({ "*OPC?": () => abort.abort() });
    expect(await failure(session.complete("INIT", 3600))).toMatchObject({ command: "INIT;*OPC?", retry: false });
    await expect.poll(() => sockets.size, { timeout: 10_000 }).toBe(0);
  });

  test("a stall of this process is no time-out", async () => {
    const stall = (socket) => {
      socket.write("1\n");
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1200);
    };
    const { session } = await scriptedSession({ "A?": stall }, 1);
    expect(await session.queryNumber("A?")).toBe(1);
  });

  test("a long sweep outlasts the base time-out", async () => {
    const { session } = await scriptedSession({ "*OPC?": later(1200, "1\n") }, 1);
    await session.complete("INIT", 10);
    expect(session.alive).toBe(true);
  });
});

describe("ensure", () => {
  test("writes only what differs, and again what that moved", async () => {
    const state = { A: 1, B: 0, C: 7 };
    const reply = (text) => (socket) => socket.write(`${text()}\n`);
    const { session, heard } = await scriptedSession({
      "A?;:B?;:C? 3": reply(() => `${state.A};${state.B};${state.C}`),
      "A?": reply(() => state.A),
      "B?": reply(() => state.B),
      "A 1": () => Object.assign(state, { A: 1 }),
      "B ON": () => Object.assign(state, { A: 2, B: 1 }),
    });
    await session.ensure(["A", 1], ["B", true], ["C", 7, { selector: "3" }]);
    expect(heard.filter((line) => /^[ABC] /.test(line))).toEqual(["B ON", "A 1"]);
  });

  test("gives up on settings that never hold together", async () => {
    const { session } = await scriptedSession({ "A?;:B?": "1;0\n", "B?": "1\n" });
    await expect(session.ensure(["A", 1], ["B", 1])).rejects.toThrow("undoes this one (command: B 1)");
  });

  test("names the one query that the instrument does not know", async () => {
    const unknown = (socket, errors) => errors.push('-113,"Undefined header"') && socket.write("1\n");
    const { session } = await scriptedSession({ "A?;:B?": unknown, "A?": "1\n", "B?": unknown });
    expect(await failure(session.ensure(["A", 1], ["B", 1]))).toMatchObject({ command: "B?" });
  });
});

describe("outside text", () => {
  test("is one string parameter, or is refused", () => {
    const hostile = fc.string({ unit: fc.constantFrom("a", " ", "'", '"', ";", ":", "\n", "\r", "#", ",", "é") });
    fc.assert(
      fc.property(hostile, (text) => {
        if (/[;\n\ré]/.test(text)) expect(() => quote(text)).toThrow("cannot be sent");
        else expect(readStrings(quote(text))).toEqual([text]);
      }),
      { seed: 1, numRuns: 500 },
    );
  });

  test("cannot add a command through write or set", async () => {
    const { session, heard } = await scriptedSession();
    await expect(session.write("A\nOUTP ON")).rejects.toThrow("printable ASCII");
    await expect(session.set("A", "1;OUTP ON")).rejects.toThrow("no keyword");
    await expect(session.set("A", Number.NaN)).rejects.toThrow("finite");
    expect(heard.filter((line) => /^A|OUTP/.test(line))).toEqual([]);
  });
});
