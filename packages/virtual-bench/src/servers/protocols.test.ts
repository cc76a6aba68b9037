import { connect } from "node:net";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { portOf, terminalAt } from "../bench.support.js";
import { serveVirtualBench } from "../index.js";

const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer).swap32();
const opaque = (text: string) => Buffer.concat([words(text.length), Buffer.from(text), Buffer.alloc(-text.length & 3)]);

function call(program: number, version: number, procedure: number, ...args: Buffer[]): Buffer {
  const body = Buffer.concat([words(7, 0, 2, program, version, procedure, 0, 0, 0, 0), ...args]);
  return Buffer.concat([words(0x8000_0000 + body.length), body]);
}
const core = (procedure: number, ...args: Buffer[]) => call(0x0607af, 1, procedure, ...args);
const GET_PORT = call(100_000, 2, 3, words(0x0607af, 1, 6, 0));
const CREATE_LINK = core(10, words(1, 0, 0), opaque("inst0"));
const write = (text: string, flags = 8) => core(11, words(1, 0, 0, flags), opaque(text));
const read = (size: number, termChar?: number) => core(12, words(1, size, 0, 0, termChar ? 128 : 0, termChar ?? 0));

const hislip = (type: number, parameter: number, payload: string | Buffer = "") =>
  Buffer.concat([Buffer.from([0x48, 0x53, type, 0]), words(parameter, 0, payload.length), Buffer.from(payload)]);

/** Sends all, closes, and gives what came back before the server closed or `patienceMs` passed. */
async function exchange(port: number, bytes: Buffer, patienceMs = 60_000): Promise<Buffer> {
  const socket = connect(port, "127.0.0.1").setTimeout(patienceMs, () => socket.destroy());
  const chunks: Buffer[] = [];
  socket.on("error", () => {}).on("data", (chunk: Buffer) => chunks.push(chunk));
  await new Promise((resolve) => socket.on("close", resolve).end(bytes));
  return Buffer.concat(chunks);
}

async function serve() {
  const served = await serveVirtualBench({ sensor: "lan" });
  onTestFinished(() => served.close());
  const port = (role: string, transport: string) =>
    portOf(served.addresses.find((entry) => entry.role === role && entry.transport === transport)?.address);
  const portmapper = port("vna", "vxi11");
  return { port, portmapper, corePort: (await exchange(portmapper, GET_PORT)).readUInt32BE(28) };
}

/** The words of each RPC reply, from its accept status on. */
function replies(bytes: Buffer): Buffer[] {
  const size = bytes.length === 0 ? 0 : 4 + (bytes.readUInt32BE() % 0x8000_0000);
  return size === 0 ? [] : [bytes.subarray(24, size), ...replies(bytes.subarray(size))];
}

async function openHislip(port: number) {
  const [sync, async] = [terminalAt(port), terminalAt(port)];
  const next = async ({ reader }: typeof sync) => {
    const header = (await reader.bytes(16)) ?? Buffer.alloc(16);
    const payload = String(await reader.bytes(header.readUInt32BE(12)));
    return { type: header[2], control: header[3], parameter: header.readUInt32BE(4), payload };
  };
  sync.socket.write(hislip(0, 0x0100_4142, "hislip0"));
  async.socket.write(hislip(17, (await next(sync)).parameter & 0xffff));
  await next(async);
  return { sync, async, next };
}

test("VXI-11 joins writes, reads in pieces, and reports lost answers", async () => {
  const { corePort } = await serve();
  const calls = [
    CREATE_LINK,
    write("*ID", 0),
    write("N?"),
    read(5),
    read(99, 44),
    write("SYST:ERR?"),
    read(99),
    read(99),
  ];
  const found = replies(await exchange(corePort, Buffer.concat([...calls, core(99), core(11), core(23, words(5))])));
  expect(found.slice(3, 5)).toEqual([
    Buffer.concat([words(0, 0, 1), opaque("Rohde")]),
    Buffer.concat([words(0, 0, 2), opaque("&Schwarz,")]),
  ]);
  expect(found.slice(6)).toEqual([
    Buffer.concat([words(0, 0, 4), opaque('-410,"Query INTERRUPTED"\n')]),
    words(0, 15, 0, 0),
    words(3),
    words(4),
    words(0, 4),
  ]);
});

test("HiSLIP keeps to the client's size, answers with its message id, and clears", async () => {
  const { sync, async, next } = await openHislip((await serve()).port("vna", "hislip"));
  async.socket.write(hislip(15, 0, words(0, 1016)));
  expect((await next(async)).type).toBe(16);
  sync.socket.write(
    Buffer.concat([hislip(6, 0xffff_ff00, "FORM REAL,64;:CALC:DA"), hislip(7, 0xffff_ff02, "TA:STIM?\n")]),
  );
  const pieces = [await next(sync), await next(sync)];
  expect(pieces).toMatchObject([6, 7].map((type) => ({ type, parameter: 0xffff_ff02 })));

  async.socket.write(hislip(19, 0));
  expect((await next(async)).type).toBe(23);
  sync.socket.write(Buffer.concat([hislip(7, 0xffff_ff04, "*IDN?"), hislip(8, 0), hislip(77, 0), Buffer.alloc(16)]));
  expect([await next(sync), await next(sync), await next(sync)]).toMatchObject([
    { type: 9 },
    { type: 3, control: 1 },
    { type: 2, control: 1 },
  ]);
});

test("an endless line or record ends the connection, and no other", async () => {
  const { port, corePort } = await serve();
  expect(await exchange(port("vna", "socket"), Buffer.from(`${"A".repeat(3e6)}\n*IDN?\n`))).toHaveLength(0);
  expect(await exchange(corePort, Buffer.concat([words(0xffff_ffff), CREATE_LINK]))).toHaveLength(0);
  expect(await terminalAt(port("vna", "socket")).ask("SYST:ERR?")).toBe('0,"No error"');
});

const SCRIPTS = {
  vna: [
    "*RST;:INIT:CONT OFF;:SENS1:FREQ:STAR 1e8;STOP 5e8;:SENS:SWE:POIN 5;:CALC:PAR:SDEF 'a','B3D1RMS';:INIT;*OPC?",
    "FORM REAL,32;:CALC:DATA? SDAT;:CALC1:PAR:DEF:SGR 1,2;:INIT;:CALC:DATA:SGR? FDAT;:SENS:POW:ATT CREC,10",
    "SENS:SEGM1:ADD;SWE:POIN 2;:SENS:SWE:TYPE SEGM;:INIT;:MMEM:LOAD:CORR 1,'x.cal'",
    "SENS:CORR:COLL:AUTO:PORT:TYPE FNP,'',1,1,2,2",
  ],
  analyzer: ["*RST;:INIT:CONT OFF;:FREQ:SPAN 0;CENT 1 GHz;:SWE:POIN 101;:DET RMS;:INIT;:TRAC? TRACE1"],
  powerSensor: ['*RST;:SENS:FUNC "POW:AVG";FREQ 1e9;:UNIT:POW DBM;:INIT;:FETCH?;:CAL:ZERO:AUTO ONCE'],
  control: [
    `WIRE 'vna.1','dut.1';WIRE?;:WIRE:JSON '{"parts":{},"links":[["a.1","b.1"]]}'`,
    "AMB 300;:BIND? VXI11;:COV 1e8,2e8",
  ],
};

const mutationsOf = (bytes: Buffer) =>
  fc
    .array(
      fc.tuple(
        fc.noBias(fc.nat(bytes.length - 1)),
        fc.nat(2),
        fc.oneof(fc.uint8Array({ maxLength: 2 }), fc.stringMatching(/^[-0-9;:,' ?]$/)),
      ),
      {
        minLength: 1,
        maxLength: 4,
      },
    )
    .map((edits) =>
      edits.reduce<Buffer>(
        (text, [at, cut, added]) => Buffer.concat([text.subarray(0, at), Buffer.from(added), text.subarray(at + cut)]),
        bytes,
      ),
    );

const survives = (bytes: Buffer, check: (mutated: Buffer) => Promise<void>) =>
  fc.assert(fc.asyncProperty(mutationsOf(bytes), check), { seed: 6, numRuns: 120 });

test.each(Object.entries(SCRIPTS))(
  "mutated commands to the %s end in an answer or a SCPI error",
  async (role, lines) => {
    const target = (await serve()).port(role, "socket");
    const { ask } = terminalAt(target);
    let refused = 0;
    await survives(Buffer.from(`${lines.join("\n")}\n`), async (mutated) => {
      await exchange(target, mutated);
      const errors = await ask("SYST:ERR:ALL?");
      // −310 is what an exception of the bench's own becomes.
      expect(errors).not.toMatch(/-310,/);
      expect(errors).toMatch(/^(0|-\d{3}),".*"$/);
      if (errors[0] === "-") refused++;
    });
    expect(refused).toBeGreaterThan(60);
  },
);

test("mutated RPC records get whole replies or a closed connection", async () => {
  const { portmapper, corePort } = await serve();
  const session = Buffer.concat([CREATE_LINK, write("*IDN?"), read(99), core(23, words(1))]);
  for (const [port, bytes] of [
    [portmapper, GET_PORT],
    [corePort, session],
  ] as const) {
    const expected = await exchange(port, bytes);
    // A mutated time-out may keep a read waiting for days, as it should.
    await survives(bytes, async (mutated) => {
      for (const reply of replies(await exchange(port, mutated, 100))) expect(reply.length % 4).toBe(0);
    });
    expect(await exchange(port, bytes)).toEqual(expected);
  }
});

test("mutated HiSLIP messages get whole messages or a closed connection", async () => {
  const port = (await serve()).port("vna", "hislip");
  const whole = (bytes: Buffer): boolean =>
    bytes.length === 0 || (String(bytes.subarray(0, 2)) === "HS" && whole(bytes.subarray(16 + bytes.readUInt32BE(12))));
  await survives(hislip(0, 0x0100_4142, "hislip0"), async (mutated) => {
    expect(whole(await exchange(port, mutated))).toBe(true);
  });
  const traffic = {
    sync: Buffer.concat([hislip(6, 0xffff_ff00, "*ID"), hislip(7, 0xffff_ff02, "N?\n"), hislip(8, 0)]),
    async: Buffer.concat([hislip(15, 0, words(0, 1024)), hislip(21, 0), hislip(19, 0)]),
  };
  for (const channel of ["sync", "async"] as const) {
    await survives(traffic[channel], async (mutated) => {
      const { socket, reader } = (await openHislip(port))[channel];
      socket.end(mutated);
      for (let header = await reader.bytes(16); header; header = await reader.bytes(16)) {
        expect(String(header.subarray(0, 2))).toBe("HS");
        expect(await reader.bytes(header.readUInt32BE(12))).toBeDefined();
      }
    });
  }
});

test("mutated tuner commands each end in a prompt", async () => {
  const port = (await serve()).port("tuner", "tcp");
  await survives(
    Buffer.from("ECHO OFF\r\nINIT\r\nPOS 1 100 2 200\r\nMOVE 1 -5\r\nPOS? 2\r\nSTATUS?\r\n"),
    async (mutated) => {
      const prompts = String(await exchange(port, mutated)).split("CCMT->").length - 1;
      expect(prompts).toBe(String(mutated).split("\n").length);
    },
  );
});
