import type { Socket } from "node:net";
import type { Fault } from "../faults.js";
import { deliver } from "./deliver.js";
import { LONGEST_MESSAGE } from "./listen.js";
import { Reader } from "./reader.js";

const LAST_FRAGMENT = 0x8000_0000;
const STATUS = { success: 0, noProgram: 1, otherVersion: 2, noProcedure: 3, garbage: 4 };

class Garbage extends Error {}

/** Reads XDR (RFC 4506): big-endian words, and counted bytes padded to four. */
export class Xdr {
  #at = 0;

  constructor(private readonly bytes: Buffer) {}

  #take(count: number): Buffer {
    if (this.#at + count > this.bytes.length) throw new Garbage();
    const start = this.#at;
    this.#at += Math.ceil(count / 4) * 4;
    return this.bytes.subarray(start, start + count);
  }

  words(count: number): number[] {
    return Array.from({ length: count }, () => this.#take(4).readUInt32BE());
  }

  opaque(): Buffer {
    return this.#take(this.words(1)[0]);
  }
}

function encode(values: readonly (number | Buffer)[]): Buffer[] {
  return values.flatMap((value) => {
    const word = Buffer.alloc(4);
    word.writeUInt32BE(typeof value === "number" ? value : value.length);
    return typeof value === "number" ? [word] : [word, value, Buffer.alloc(-value.length & 3)];
  });
}

export interface Results {
  values: (number | Buffer)[];
  fault?: Fault;
}

export interface Program {
  number: number;
  version: number;
  procedures: Record<number, (args: Xdr) => Results | Promise<Results>>;
}

async function readRecord(reader: Reader): Promise<Buffer | undefined> {
  const fragments: Buffer[] = [];
  for (let size = 0; ; ) {
    const mark = (await reader.bytes(4))?.readUInt32BE();
    if (mark === undefined) return undefined;
    size += 4 + (mark % LAST_FRAGMENT);
    if (size > LONGEST_MESSAGE) throw new RangeError("The record is too long");
    const fragment = await reader.bytes(mark % LAST_FRAGMENT);
    if (!fragment) return undefined;
    fragments.push(fragment);
    if (mark >= LAST_FRAGMENT) return Buffer.concat(fragments);
  }
}

async function answer(programs: readonly Program[], call: Xdr): Promise<Results> {
  const [xid, direction, rpcVersion, number, version, procedure] = call.words(6);
  if (direction !== 0) throw new Garbage();
  if (rpcVersion !== 2) return { values: [xid, 1, 1, 0, 2, 2] };
  const accepted = (status: number, ...values: Results["values"]) => ({ values: [xid, 1, 0, 0, 0, status, ...values] });
  const program = programs.find((candidate) => candidate.number === number);
  if (!program) return accepted(STATUS.noProgram);
  if (version !== program.version) return accepted(STATUS.otherVersion, program.version, program.version);
  if (procedure === 0) return accepted(STATUS.success);
  if (!program.procedures[procedure]) return accepted(STATUS.noProcedure);
  try {
    for (const _ of ["credentials", "verifier"]) {
      call.words(1);
      call.opaque();
    }
    const { values, fault } = await program.procedures[procedure](call);
    return { ...accepted(STATUS.success, ...values), fault };
  } catch (error) {
    if (error instanceof Garbage) return accepted(STATUS.garbage);
    throw error;
  }
}

/** ONC RPC version 2 over TCP (RFC 5531). */
export async function serveRpc(socket: Socket, programs: readonly Program[]): Promise<void> {
  const reader = new Reader(socket);
  for (let record = await readRecord(reader); record; record = await readRecord(reader)) {
    const { values, fault } = await answer(programs, new Xdr(record));
    const parts = encode(values);
    const size = parts.reduce((sum, part) => sum + part.length, 0);
    await deliver(socket, Buffer.concat([...encode([LAST_FRAGMENT + size]), ...parts]), fault);
  }
}
