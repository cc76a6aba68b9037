import { createServer } from "node:net";
import { createInterface } from "node:readline";
import { expect, onTestFinished, test } from "vitest";
import { focusITuner } from "./driver.js";

const configuration = (serial) =>
  `Model: CCMT-1808\r\nSN#: ${serial}\r\nFirmware: 9.9\r\nStep Size = 25.40 um/step\r\n` +
  "Fmin:800MHz,Fmax:18000MHz,CrossOver:3800MHz,CrossOverHigh:0MHz\r\n" +
  "Axis#\tMotor#\tTop\tLimit\tDirec\r\n#1\t1\t50\t7000\t0\r\n#3\t3\t50\t7300\t0\r\n#2\t2\t50\t7200\t0\r\n" +
  "Axis#\tMotor#\tRamp\tHold\r\n#1\t1\t11\t12\r\n#2\t2\t21\t22\r\n";

/** A controller that does odd things on request: `quirk` can replace the whole answer to a command. */
async function controller({ serial = "1", quirk = () => undefined } = {}) {
  const steps = { 1: 0, 2: 0, 3: 0 };
  const endings = [];
  function answer(line) {
    if (line === "CONFIG?") return configuration(serial);
    if (line === "POS?") return `POS: A1=${steps[1]} A2=${steps[2]} A3=${steps[3]}\r\n`;
    if (line === "STATUS?" || line === "INIT?") return `${line.slice(0, -1)}: 0x00\r\n`;
    for (const [, axis, step] of line.matchAll(/ (\d) (\d+)/g)) steps[axis] = Number(step);
    return "";
  }
  const server = createServer((socket) => {
    socket.on("close", (hadError) => endings.push(socket.readableEnded && !hadError ? "clean" : "reset"));
    socket.write("A banner\r\nCCMT->");
    createInterface(socket)
      .on("error", () => {})
      .on("line", (line) => {
        socket.write(quirk(line) ?? `${answer(line)}CCMT->`);
      });
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  onTestFinished(() => void server.close());
  return { address: `127.0.0.1:${server.address().port}`, steps, endings };
}

async function connect(paths, more = {}) {
  const context = { signal: new AbortController().signal, trace() {}, async sleep() {} };
  const instrument = await focusITuner.connect(focusITuner.options.parse({ paths, ...more }), context);
  onTestFinished(() => instrument.close());
  return instrument;
}

const closesCleanly = (endings) => expect.poll(() => endings, { timeout: 10_000 }).toEqual(["clean"]);
const somewhere = [{ carriage: 5, probe: 6 }];

test("two controllers each move their own path, with limits found by column name", async () => {
  const [a, b] = [await controller({ serial: "11" }), await controller({ serial: "22" })];
  const instrument = await connect([{ address: a.address }, { address: b.address, probe: 3 }]);
  expect((await instrument.snapshot()).serial).toBe("11 + 22");
  expect(await instrument.tuning.describe()).toEqual({
    paths: [7200, 7300].map((probeLimit) => ({
      carriageLimit: 7000,
      probeLimit,
      metresPerStep: expect.closeTo(25.4e-6, 12),
    })),
    minHz: 800e6,
    maxHz: 18e9,
  });
  await instrument.tuning.moveTo([...somewhere, { carriage: 7, probe: 8 }]);
  expect([a.steps, b.steps]).toEqual([
    { 1: 5, 2: 6, 3: 0 },
    { 1: 7, 2: 0, 3: 8 },
  ]);
});

test.each([
  ["inside a line", "STATUS: 0xJOB#4 completed\r\n00\r\nCCMT->"],
  ["with a prompt of its own", "\r\nJOB#4 completed\r\nCCMT->STATUS: 0x00\r\nCCMT->"],
  ["after the prompt", "STATUS: 0x00\r\nCCMT->JOB#4 completed\r\n"],
])("a job notice %s is passed over", async (_, reply) => {
  const { address, steps } = await controller({ quirk: (line) => (line === "STATUS?" ? reply : undefined) });
  await (await connect([{ address }])).tuning.moveTo(somewhere);
  expect(steps).toMatchObject({ 1: 5, 2: 6 });
});

test.each([
  ["POS 1 5 2 6", "Error: Invalid axis\r\nResult=-1 ID#3\r\nCCMT->", /reports "Error: Invalid axis".*POS 1 5 2 6/],
  ["POS 1 5 2 6", "Result=-2 ID#3\r\nCCMT->", /reports "Result=-2"/],
  ["POS 1 5 2 6", "CCMT->", /axis 1 stopped at step 0, not 5/],
  ["STATUS?", "STATUS: 0x01\r\nCCMT->", /not come to rest after 1 s/],
  ["POS?", "POS: A1=5\r\nCCMT->", /does not fit.*POS\?/],
  ["INIT?", "", /timed out.*INIT\?/],
])("%s answered with %j fails, and the connection closes cleanly", async (command, reply, message) => {
  const { address, endings } = await controller({ quirk: (line) => (line === command ? reply : undefined) });
  const instrument = await connect([{ address }], { timeout: "1 s", moveTimeout: "1 s" });
  await expect(instrument.tuning.moveTo(somewhere)).rejects.toThrow(message);
  await instrument.close();
  await closesCleanly(endings);
});

test.each([
  ["refuses INIT?", "Error: Unknown command\r\nResult=-1 ID#3\r\nCCMT->"],
  ["ignores INIT?", "CCMT->"],
])("a controller that %s and gives its status as the result is homed once, and waited for", async (_, refused) => {
  const heard = [];
  let busyPolls = 0;
  function quirk(line) {
    heard.push(busyPolls > 0 && line !== "STATUS?" ? "too early" : line);
    if (/^(INIT$|POS )/.test(line)) busyPolls = 3;
    if (line === "STATUS?") return `STATUS?\r\nResult=${busyPolls > 0 && busyPolls-- ? 3 : 0} ID#1\r\nCCMT->`;
    return line === "INIT?" ? refused : undefined;
  }
  const { address, steps } = await controller({ quirk });
  const { tuning } = await connect([{ address }]);
  await tuning.moveTo([{ carriage: 1, probe: 2 }]);
  await tuning.moveTo(somewhere);
  expect(heard.filter((line) => !line.endsWith("?"))).toEqual(["INIT", "POS 1 1 2 2", "POS 1 5 2 6"]);
  expect(steps).toMatchObject({ 1: 5, 2: 6 });
});

test.each([
  [2, [2e9, 3.8e9], []],
  [2, [3e9, 5e9], [expect.stringMatching(/above 3.8 GHz.*probe: 3/)]],
  [3, [3e9, 5e9], [expect.stringMatching(/below 3.8 GHz.*probe: 2/)]],
  [3, [4e9, 18e9], []],
])("the probe on axis %i at %j Hz warns of %j", async (probe, frequencyHz, expected) => {
  const { tuning } = await connect([{ address: (await controller()).address, probe }]);
  const warnings = [];
  await tuning.check({ frequencyHz }, (message) => warnings.push(message));
  expect(warnings).toEqual(expected);
});

test.each([[[5e8, 1e9]], [[1e9, 19e9]]])("a sweep of %j Hz is outside the band", async (frequencyHz) => {
  const { tuning } = await connect([{ address: (await controller()).address }]);
  await expect(tuning.check({ frequencyHz })).rejects.toMatchObject({
    retry: false,
    message: expect.stringMatching("covers 800 MHz to 18 GHz"),
  });
});

test("an axis that the controller lacks is refused on connecting", async () => {
  const { address, endings } = await controller();
  await expect(connect([{ address, probe: 4 }])).rejects.toThrow("no axis 4: choose among 1, 2, 3");
  await closesCleanly(endings);
});

test.each([
  [[{}], /needs the controller's address/],
  [[{ address: "127.0.0.1:99999" }], /HOST:PORT/],
  [[{ address: "127.0.0.1" }, { address: "TCPIP::127.0.0.1::23::SOCKET", carriage: 3 }], /named twice/],
])("the paths %j are refused", (paths, message) => {
  expect(focusITuner.options.safeParse({ paths }).error.issues[0].message).toMatch(message);
});
