import type { ByteStream } from "./byte-stream.js";
import { checkLength, joined } from "./transport.js";

const LAST_FRAGMENT = 0x8000_0000;
const MAX_RECORD_BYTES = 16 * 2 ** 20;
const REFUSALS = ["", "program unavailable", "program version mismatch", "procedure unavailable", "garbage arguments"];

const padding = (length: number) => -length & 3;

/** XDR (RFC 4506): a number is a 32-bit word, and bytes are variable-length opaque data. */
export function encodeXdr(values: readonly (number | Buffer)[]): Buffer {
  return Buffer.concat(
    values.flatMap((value) => {
      const word = Buffer.alloc(4);
      word.writeUInt32BE(typeof value === "number" ? value : value.length);
      return typeof value === "number" ? [word] : [word, value, Buffer.alloc(padding(value.length))];
    }),
  );
}

export class XdrReader {
  #at = 0;

  constructor(private readonly record: Buffer) {}

  word(): number {
    return this.#take(4).readUInt32BE();
  }

  bytes(): Buffer {
    const length = this.word();
    return this.#take(length + padding(length)).subarray(0, length);
  }

  #take(count: number): Buffer {
    if (this.#at + count > this.record.length) throw new Error("an RPC reply is cut short");
    this.#at += count;
    return this.record.subarray(this.#at - count, this.#at);
  }
}

/** ONC RPC version 2 over TCP (RFC 5531), without authentication, one call at a time. */
export class RpcClient {
  #xid = 0;

  constructor(
    private readonly stream: ByteStream,
    private readonly program: number,
    private readonly version: number,
  ) {}

  async call(procedure: number, ...args: (number | Buffer)[]): Promise<XdrReader> {
    this.#xid = (this.#xid + 1) >>> 0;
    const record = encodeXdr([0, this.#xid, 0, 2, this.program, this.version, procedure, 0, 0, 0, 0, ...args]);
    record.writeUInt32BE(LAST_FRAGMENT + record.length - 4);
    this.stream.write(record);

    const reply = new XdrReader(await this.#readRecord());
    if (reply.word() !== this.#xid || reply.word() !== 1) throw new Error("an RPC reply belongs to another call");
    if (reply.word() !== 0) throw new Error("the RPC call was denied");
    reply.word();
    reply.bytes();
    const status = reply.word();
    if (status !== 0) throw new Error(`the RPC call was refused: ${REFUSALS[status] ?? `status ${status}`}`);
    return reply;
  }

  async #readRecord(): Promise<Buffer> {
    const fragments: Buffer[] = [];
    for (let total = 0; ; ) {
      const mark = (await this.stream.read(4)).readUInt32BE();
      const length = mark % LAST_FRAGMENT;
      total = checkLength(total + 4 + length, MAX_RECORD_BYTES);
      fragments.push(await this.stream.read(length));
      if (mark >= LAST_FRAGMENT) return joined(fragments);
    }
  }
}
