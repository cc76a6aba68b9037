import { expect, onTestFinished, test } from "vitest";
import { listen, onLines } from "../../testkit/src/loopback.js";
import { minicircuitsSwitch } from "./driver.js";

/** Answers from a script, framed as a real box's replies are. A list gives its replies in turn, and then its last. */
async function box(model, script = {}, serial = "11") {
  const replies = { "MN?": `MN=${model}`, "SN?": `SN=${serial}`, "FIRMWARE?": "C8", ...script };
  const orders = [];
  const server = await listen((socket) => {
    socket.write("\n");
    onLines(socket, (line) => {
      if (!line.endsWith("?")) orders.push(line);
      const reply = replies[line] ?? 1;
      socket.write(`\r\n${Array.isArray(reply) && reply.length > 1 ? reply.shift() : reply}\n\r`);
    });
  });
  onTestFinished(server.close);
  return { address: `127.0.0.1:${server.port}`, orders };
}

async function connect(...paths) {
  const context = { signal: new AbortController().signal, trace() {}, async sleep() {} };
  const instrument = await minicircuitsSwitch.connect(minicircuitsSwitch.options.parse({ paths }), context);
  onTestFinished(() => instrument.close());
  return instrument;
}

test.each([
  ["RC-2SP6T-A12", 6, 5, { "SP6TB:STATE?": [0, 5] }, "SP6TB:STATE:5"],
  ["RC-2SP4T-A18", 4, 3, { "SWPORT?": [0b0001_0010, 0b0001_0010, 0b0100_0010] }, `SETP=${0b0100_0010}`],
  ["RC-4SPDT-A18", 2, 2, { "SWPORT?": [0b0101, 0b0111] }, "SETB=1"],
])("switch B of an %s moves alone, and only once", async (model, positions, position, script, order) => {
  const { address, orders } = await box(model, script);
  const { sourceSwitching } = await connect({ address, switch: "B" });
  expect(await sourceSwitching.describe()).toEqual({ paths: [{ positions }] });
  await sourceSwitching.select([position]);
  await sourceSwitching.select([position]);
  expect(orders).toEqual([order]);
});

test("two boxes each move their own path", async () => {
  const plus = await box("RC-1SP6T-A12", { "SP6TA:STATE?": [1, 2] });
  const minus = await box("RC-1SP6T-A12", { "SP6TA:STATE?": [1, 6] }, "22");
  const instrument = await connect({ address: plus.address }, { address: minus.address });
  await instrument.sourceSwitching.select([2, 6]);
  expect([plus.orders, minus.orders]).toEqual([["SP6TA:STATE:2"], ["SP6TA:STATE:6"]]);
  expect(await instrument.snapshot()).toMatchObject({ model: "RC-1SP6T-A12", serial: "11 + 22", firmware: "C8" });
});

test.each([
  [[2], { "SP6TA:STATE:2": 0 }, /answers 0, not 1.*SP6TA:STATE:2/],
  [[2], {}, /is at position 1, not 2/],
  [[2], { "SP6TA:STATE?": "SN=11" }, /does not fit/],
  [[7], {}, /positions 1 to 6, not 7/],
  [[0], {}, /positions 1 to 6, not 0/],
  [[1, 1], {}, /list both paths/],
])("selecting %j fails when the box answers %j", async (positions, script, message) => {
  const { sourceSwitching } = await connect({ address: (await box("RC-2SP6T-A12", script)).address });
  await expect(sourceSwitching.select(positions)).rejects.toThrow(message);
});

test("a sweep above the model's band is refused", async () => {
  const { sourceSwitching } = await connect({ address: (await box("RC-2SP6T-A12")).address });
  await sourceSwitching.check({ frequencyHz: [1e8, 12e9] });
  await expect(sourceSwitching.check({ frequencyHz: [1e8, 13e9] })).rejects.toThrow("works up to 12 GHz");
});

test("a box of another kind, a switch that it lacks and one named twice are refused", async () => {
  await expect(connect({ address: (await box("RCDAT-6000-90")).address })).rejects.toThrow("cannot drive");
  const { address } = await box("RC-1SP4T-A18");
  await expect(connect({ address, switch: "B" })).rejects.toThrow("no switch B: choose among A");
  await expect(connect({ address }, { address })).rejects.toThrow("named twice");
});
