import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { blockPayload } from "../block.js";
import { blockOf, playback } from "../scripted.support.js";
import { hislip } from "./hislip.js";
import { rawSocket } from "./raw-socket.js";
import { findCorePort, vxi11 } from "./vxi11.js";

// The servers' bytes are written out from the specifications, with none of the client's encoders.
const hex = (text) => Buffer.from(text.replaceAll(" ", ""), "hex");
const word = (value) => value.toString(16).padStart(8, "0");
const rpcReply = (xid, results) => {
  const body = `${word(xid)} 00000001 00000000 00000000 00000000 00000000 ${results}`;
  return hex(word(0x8000_0000 + hex(body).length) + body);
};
const message = (type, control, parameter, text = "") =>
  Buffer.concat([
    hex(`4853 ${type} ${control} ${parameter} 00000000 ${word(text.length)}`),
    Buffer.from(text, "latin1"),
  ]);

const VXI11 = Buffer.concat([
  rpcReply(1, "00000000 00000007 00000000 00000004"),
  rpcReply(2, "00000008"),
  rpcReply(3, "00000000 00000004"),
  rpcReply(4, "00000000 00000002"),
  rpcReply(5, "00000000 00000001 00000002 312e0000"),
  // One record in two fragments.
  hex("0000000c 00000006 00000001 00000000  8000001c 00000000 00000000 00000000 00000000 00000004 00000002 350a0000"),
]);
const HISLIP = Buffer.concat([
  message("01", "00", "01000009"),
  message("07", "00", "fffffefe", "stale\n"),
  message("06", "00", "ffffff02", "1."),
  message("07", "00", "ffffff02", "5\n"),
]);
const HISLIP_SIDE = Buffer.concat([
  message("12", "00", "00005253"),
  message("10", "00", "00000000", "\0\0\0\0\0\0\0\x14"),
]);

async function ask(transport) {
  await transport.clear?.(1000);
  await transport.send(Buffer.from("MEAS?\n"), 1000);
  return (await transport.receive(1000)).toString("latin1");
}
const overVxi11 = async (bytes, size, written) => ask(await vxi11(playback(bytes, size, written), "inst0"));
const overHislip = async (main, side, size, written) => {
  const streams = [playback(main, size, written), playback(side, size)];
  return ask(await hislip(async () => streams.shift(), "hislip0"));
};

describe("VXI-11", () => {
  test("splits a write at the link's size, flags its end, and joins reads and fragments", async () => {
    const written = [];
    expect(await overVxi11(VXI11, 3, written)).toBe("1.5\n");
    const head =
      "00000000 00000002 000607af 00000001 0000000b 00000000 00000000 00000000 00000000 00000007 000003e8 00000000";
    expect(written[2]).toEqual(hex(`80000040 00000003 ${head} 00000000 00000004 4d454153`));
    expect(written[3]).toEqual(hex(`80000040 00000004 ${head} 00000008 00000002 3f0a0000`));
  });

  test("names its errors", async () => {
    await expect(overVxi11(rpcReply(1, "0000000b"))).rejects.toThrow("error 11: locked");
    await expect(overVxi11(rpcReply(2, "00000000"))).rejects.toThrow("another call");
    await expect(overVxi11(hex("ffffffff"))).rejects.toThrow("past the limit");
    await expect(findCorePort(playback(rpcReply(1, "00000000")))).rejects.toThrow("no VXI-11 service");
  });
});

describe("HiSLIP", () => {
  test("numbers and splits its messages, and drops an answer to an earlier one", async () => {
    const written = [];
    expect(await overHislip(HISLIP, HISLIP_SIDE, 5, written)).toBe("1.5\n");
    expect(written.slice(1)).toEqual([message("06", "00", "ffffff00", "MEAS"), message("07", "00", "ffffff02", "?\n")]);
  });

  test("names its errors", async () => {
    await expect(overHislip(message("02", "04", "00000000", "too many"), HISLIP_SIDE)).rejects.toThrow(
      "error 4: too many",
    );
    await expect(overHislip(hex(`48530100 00000000 ${"ff".repeat(8)}`), HISLIP_SIDE)).rejects.toThrow("past the limit");
  });
});

describe("mutated input ends in a result or a clear error", () => {
  const mutations = (bytes) =>
    fc
      .array(fc.tuple(fc.nat(bytes.length - 1), fc.nat(2), fc.uint8Array({ maxLength: 3 })), {
        minLength: 1,
        maxLength: 3,
      })
      .map((edits) =>
        edits.reduce((now, [at, cut, put]) => Buffer.concat([now.subarray(0, at), put, now.subarray(at + cut)]), bytes),
      );
  const block = blockOf(Float64Array.of(1, 2, 3));

  test.each([
    [
      "a block on a socket",
      block,
      async (bytes, size) => blockPayload(await rawSocket(playback(bytes, size)).receive()),
    ],
    ["a whole block", block, async (bytes) => blockPayload(bytes)],
    ["RPC", VXI11, overVxi11],
    ["HiSLIP's main channel", HISLIP, (bytes, size) => overHislip(bytes, HISLIP_SIDE, size)],
    ["HiSLIP's second channel", HISLIP_SIDE, (bytes, size) => overHislip(HISLIP, bytes, size)],
  ])("%s", async (_, valid, read) => {
    const outcomes = new Set();
    await fc.assert(
      fc.asyncProperty(mutations(valid), fc.integer({ min: 1, max: 64 }), async (bytes, size) => {
        const error = await read(bytes, size).then(
          () => undefined,
          (thrown) => thrown,
        );
        outcomes.add(error === undefined);
        // A RangeError or a TypeError would be a parser that read past its input.
        if (error) expect(error.constructor).toBe(Error);
      }),
      { seed: 6, numRuns: 600 },
    );
    expect(outcomes.size).toBe(2);
  });
});
