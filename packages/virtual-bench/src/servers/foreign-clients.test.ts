import { execFile, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { promisify } from "node:util";
import { describe, expect, onTestFinished, type TestContext, test, vi } from "vitest";
import { LOADED_RECEIVERS, openBench, portOf, terminalAt } from "../bench.support.js";
import { serveVirtualBench } from "../index.js";

const run = promisify(execFile);
const PYTHON = "/usr/bin/python3";

function skip(context: TestContext, reason: string): never {
  console.warn(`Skipped "${context.task.name}": ${reason}`);
  return context.skip(reason);
}

function need(context: TestContext, command: string, args: string[], debian: string): void {
  if (spawnSync(command, args).status !== 0) skip(context, `it needs Debian's ${debian}`);
}

async function serve(context: TestContext, transport: string) {
  const served = await serveVirtualBench(transport === "vxi11" ? { portmapper: 111 } : {}).catch((error) => {
    if (/portmapper cannot have/.test(error.message)) skip(context, "port 111 cannot be had");
    throw error;
  });
  onTestFinished(() => served.close());
  return (role: string, over = transport) =>
    String(served.addresses.find((entry) => entry.role === role && entry.transport === over)?.address);
}

const PYVISA = `
import json, sys, pyvisa
manager = pyvisa.ResourceManager("@py")
def connect(address):
    ending = {"read_termination": "\\n"} if address.endswith("SOCKET") else {}
    return manager.open_resource(address, timeout=30000, write_termination="\\n", **ending)
control, vna, analyzer = map(connect, sys.argv[1:])
control.query("WIRE 'vna.1','dut.1','dut.3','vna.2';*OPC?")
vna.write("INIT:CONT OFF;:SENS:FREQ:STAR 100 MHz;STOP 500 MHz;:SENS:SWE:POIN 5001;:FORM REAL,64;:FORM:BORD SWAP;:INIT")
gain = vna.query_binary_values("CALC:DATA? FDAT", datatype="d")
vna.write("BOGUS")
print(json.dumps([vna.query("*IDN?"), analyzer.query("*IDN?"), vna.query("SYST:ERR?"), len(gain), min(gain), max(gain)]))
manager.close()
`;

describe.each(["socket", "vxi11"])("over %s", (transport) => {
  test("pyvisa-py wires the bench and reads a binary trace", async (context) => {
    need(context, PYTHON, ["-c", "import pyvisa_py"], "python3-pyvisa-py");
    const at = await serve(context, transport);
    const { stdout } = await run(PYTHON, ["-c", PYVISA, at("control", "socket"), at("vna"), at("analyzer")]);
    const [vna, analyzer, error, points, least, most] = JSON.parse(stdout);
    expect([vna, analyzer, error].join()).toMatch(/ZVA24.*FSV-7.*-113,"Undefined header;BOGUS"/s);
    expect(points).toBe(5001);
    expect(least).toBeGreaterThan(3);
    expect(most).toBeLessThan(9);
  });

  test("lxi-tools asks who is there", async (context) => {
    need(context, "lxi", ["--version"], "lxi-tools");
    const at = await serve(context, transport);
    const raw = transport === "socket" ? ["--raw", "--port", String(portOf(at("vna")))] : [];
    const { stdout } = await run("lxi", ["scpi", "--address", "127.0.0.1", "--timeout", "30", ...raw, "*IDN?"]);
    expect(stdout).toMatch(/^Rohde&Schwarz,ZVA24/);
  });
});

test("tshark dissects a HiSLIP exchange between the driver and the bench", async (context) => {
  need(context, "tshark", ["--version"], "tshark");
  const { bench, role, link } = await openBench({ transport: "hislip", vna: "znb" });
  const { address } = bench.instruments.vna;
  const port = portOf(address);
  const fields = [
    "hislip.messagetype",
    "hislip.msgpara.messageid",
    "hislip.payloadlength",
    "_ws.malformed",
    "hislip.wrongprologue",
  ];
  const capture = [
    "-l",
    "-n",
    "-p",
    "-B",
    "16",
    "-i",
    "lo",
    "-f",
    `tcp port ${port} and host 127.0.0.1`,
    "-d",
    `tcp.port==${port},hislip`,
  ];
  const tshark = spawn("tshark", [...capture, "-T", "fields", ...fields.flatMap((field) => ["-e", field])]);
  const closed = once(tshark, "close");
  onTestFinished(async () => {
    tshark.kill();
    await closed;
  });
  let [output, complaints] = ["", ""];
  tshark.stdout.on("data", (text) => (output += text));
  tshark.stderr.on("data", (text) => (complaints += text));
  await vi.waitFor(
    () => {
      terminalAt(address).socket.end();
      expect(output !== "" || tshark.exitCode !== null).toBe(true);
    },
    { timeout: 60_000, interval: 250 },
  );
  if (/permission|not permitted|no such device|no device named/i.test(complaints))
    skip(context, "it may not capture on lo");

  await link(...LOADED_RECEIVERS);
  await (await role("vna")).noisePower.measure({
    frequencyHz: [1e8],
    receivers: [3],
    ifBandwidthHz: 1e6,
    seconds: 0.01,
  });
  const rows = () => output.split("\n").map((line) => line.split("\t"));
  const column = (at: number) => rows().flatMap((row) => (row[at] ? row[at].split(",") : []));
  // 10,000 samples of two 32-bit numbers, with the block's header and line feed.
  await vi.waitFor(() => expect(column(2)).toContain(String(80_000 + 8)), 60_000);
  expect(column(0).map(Number).slice(0, 7)).toEqual([0, 1, 17, 18, 15, 16, 7]);
  expect(Number(column(1)[0])).toBe(0xffff_ff00);
  expect([...column(3), ...column(4)]).toEqual([]);
});
