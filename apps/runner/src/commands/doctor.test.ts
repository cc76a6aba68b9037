import { fakeScpi } from "@noisewave/testkit";
import { startVirtualBench } from "@noisewave/virtual-bench";
import { expect, onTestFinished, test } from "vitest";
import { command, scratchFolder } from "../../../../test/lab.support.js";

test("the virtual bench is healthy, and ready for every method", async () => {
  const { status, stdout } = await command(["doctor", "virtual", "--json"], { cwd: scratchFolder() });
  const { ok, simulated, instruments, methods } = JSON.parse(stdout);
  expect({ status, ok, simulated }).toEqual({ status: 0, ok: true, simulated: true });
  expect(instruments.map(({ role }) => role)).toEqual(
    expect.arrayContaining(["vna", "powerSensor", "analyzer", "tuner", "switch", "supply", "thermometer"]),
  );
  expect(methods.length).toBeGreaterThan(5);
  expect(methods.filter((each) => each.status !== "ready")).toEqual([]);
});

test("it tells what answers, what does not, what is missing and what is rejected", async () => {
  const bench = await startVirtualBench();
  const silent = await fakeScpi({ identity: "", calls: [] })();
  const oldAnalyzer = await fakeScpi({
    identity: "Rohde&Schwarz,FSV-7,100,1.0",
    settings: {
      "*OPT": "0",
      "DIAG:SERV:NSO": 0,
      "DISP:TRAC:MODE": "WRIT",
      "CALC:UNIT:POW": "DBM",
      "DISP:TRAC:Y:RLEV:OFFS": 0,
    },
    calls: [],
  })();
  for (const server of [bench, silent, oldAnalyzer]) onTestFinished(() => server.close());
  const instruments = {
    vna: bench.instruments.vna,
    powerSensor: { driver: "rs-nrp", ...silent.options },
    analyzer: { driver: "rs-fsv", ...oldAnalyzer.options },
  };
  const cwd = scratchFolder({ "bench.yaml": JSON.stringify({ instruments }) });

  const { status, stdout } = await command(["doctor"], { cwd });
  expect(status).toBe(1);
  expect(stdout).toMatch(/vna \(rs-vna\): answers as Rohde&Schwarz ZVA/);
  expect(stdout).toMatch(/powerSensor \(rs-nrp\): NO ANSWER\n.*\*IDN\?/);
  expect(stdout).toMatch(/REJECTED +SWE:COUN 1 .*-113/);
  expect(stdout).toMatch(/coupler-free: needs the powerSensor \(not answering\) for absolutePower\n/);
  expect(stdout).toMatch(/sourcepull \(strategy: swept.*\): needs .*the tuner \(not in the bench file\) for tuning/);
  expect(stdout).toMatch(/y-factor: needs the analyzer \(failing\)/);
  expect(stdout).toMatch(/failed: 2 of 3\. Unconfirmed commands rejected: 1\./);
  expect(bench.state().rfOn).toBe(false);
});

test("it names the driver that fits *IDN?, and a probe that gives no reading is a failure", async () => {
  const bench = await startVirtualBench({ vnaPorts: 2, analyzer: "siglent", supply: "hmp", thermometer: "open" });
  onTestFinished(() => bench.close());
  const { analyzer, supply, thermometer, vna, powerSensor } = bench.instruments;
  const instruments = {
    vna,
    powerSensor,
    analyzer: { driver: "rs-fsv", address: analyzer.address },
    supply,
    thermometer,
  };
  const cwd = scratchFolder({ "bench.yaml": JSON.stringify({ instruments }) });
  const { status, stdout } = await command(["doctor"], { cwd });
  expect(status).toBe(1);
  expect(stdout).toMatch(/analyzer \(rs-fsv\): WRONG DRIVER\n.*SSA3075X.*\n.*fits `driver: siglent-ssa`/);
  expect(stdout).toMatch(/reads +-1\d\d\.\d dBm\/Hz of noise on receiver 2/);
  expect(stdout).toMatch(/reads +channel 1 is off/);
  expect(stdout).toMatch(/34465A.*\n.*check that the probe is plugged in/);
  expect(stdout).toMatch(/cold-source \(receiverPorts: 2\): ready/);
  expect(stdout).toMatch(/coupler-free: needs the vna \(too few ports\)/);
  expect(stdout).toMatch(/failed: 2 of 5/);
  expect(bench.state()).toMatchObject({ rfOn: false, noiseSourceOn: false });
});
