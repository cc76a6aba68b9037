import { expect, onTestFinished, test } from "vitest";
import { errorsOf, measure, rms, testLab } from "../../../../test/lab.support.js";
import { scriptedInstrument } from "../scripted.support.js";
import { ScpiSession } from "../session.js";
import { openBench } from "../virtual-bench.support.js";

async function open({ address }, { signal = new AbortController().signal, claim = undefined } = {}) {
  const session = await ScpiSession.open({ address, timeout: 20 }, { signal, claim, trace() {} });
  onTestFinished(() => session.close());
  return session;
}

const RECIPE = { sweep: ["100 MHz", "300 MHz"], ambient: "measured", detectorTime: "1 s", uncertainty: "off" };

test.each(["y-factor", "cold-source"])("%s runs with every instrument on one adapter", async (method) => {
  const prologix = ["vna", "powerSensor", "analyzer", "supply", "thermometer"];
  const recipe = { ...RECIPE, method, supplies: [{ voltage: "5 V", currentLimit: "100 mA" }] };
  const got = await measure(testLab(), recipe, { virtual: { prologix } });
  expect(rms(errorsOf(got, "uhf-two-port"))).toBeLessThan(0.05);
});

test("instruments take turns, an exponent keeps its +, and one that is given up leaves the other working", async () => {
  const { bench } = await openBench([], { prologix: ["analyzer", "supply"] });
  const control = new AbortController();
  const analyzer = await open(bench.instruments.analyzer, { signal: control.signal });
  const supply = await open({ address: bench.instruments.supply.address.replace("127.0.0.1", "localhost") });
  await Promise.all([analyzer.write("FREQ:CENT 1e+9"), supply.write("VOLT 2.5")]);
  expect(await Promise.all([analyzer.queryNumber("FREQ:CENT?"), supply.queryNumber("VOLT?")])).toEqual([1e9, 2.5]);
  const unanswered = analyzer.query("NONSENSE?");
  setTimeout(() => control.abort(), 50);
  await expect(unanswered).rejects.toThrow("aborted");
  expect(await supply.queryNumber("VOLT?")).toBe(2.5);
});

test("a read that the adapter gave up is asked for again, and a busy instrument hears only *IDN?", async () => {
  let reads = 0;
  const adapter = await scriptedInstrument({
    "*IDN?": undefined,
    "++read eoi": (socket) => ++reads === 2 && socket.write("Acme,PM1,42,1.0\n"),
  });
  const address = `PRLGX-TCPIP::127.0.0.1::${adapter.address.split("::")[2]}::7::INSTR`;
  const claim = ({ model }) => Promise.reject(new Error(`${model} is in use`));
  await expect(open({ address }, { claim })).rejects.toThrow("PM1 is in use");
  expect(adapter.heard.filter((line) => !line.startsWith("++") || line === "++clr")).toEqual(["*IDN?"]);
  expect(adapter.heard).toEqual(expect.arrayContaining(["++auto 0", "++addr 7"]));
  await expect.poll(() => adapter.sockets.size, { timeout: 10_000 }).toBe(0);
});
