import type { ByteStream } from "./byte-stream.js";
import { RpcClient, type XdrReader } from "./rpc.js";
import { checkLength, joined, type Transport } from "./transport.js";

const CORE_PROGRAM = 0x0607af;
const [CREATE_LINK, WRITE, READ, CLEAR, DESTROY_LINK] = [10, 11, 12, 15, 23];
const END_FLAG = 8;
const END_REASON = 4;
const READ_BYTES = 2 ** 20;
const ERRORS: Record<number, string> = {
  1: "syntax error",
  3: "device not accessible",
  4: "invalid link",
  5: "parameter error",
  8: "operation not supported",
  9: "out of resources",
  11: "locked by another client",
  15: "timed out",
  17: "I/O error",
  21: "invalid address",
  23: "aborted",
};

function succeeded(reply: XdrReader): XdrReader {
  const error = reply.word();
  if (error !== 0) throw new Error(`VXI-11 error ${error}: ${ERRORS[error] ?? "unknown"}`);
  return reply;
}

/** Asks a portmapper (RFC 1833) for the TCP port of the core channel, and closes that connection. */
export async function findCorePort(portmapper: ByteStream): Promise<number> {
  const port = (await new RpcClient(portmapper, 100_000, 2).call(3, CORE_PROGRAM, 1, 6, 0)).word();
  portmapper.close();
  if (port < 1 || port > 65_535) throw new Error("the host offers no VXI-11 service");
  return port;
}

export async function vxi11(stream: ByteStream, device: string): Promise<Transport> {
  const rpc = new RpcClient(stream, CORE_PROGRAM, 1);
  const created = succeeded(await rpc.call(CREATE_LINK, 0, 0, 0, Buffer.from(device)));
  const [link, , mostBytes] = [created.word(), created.word(), created.word()];
  if (mostBytes === 0) throw new Error("the VXI-11 link takes no data");

  return {
    async send(message, timeout) {
      for (let rest = message; rest.length > 0; ) {
        const part = rest.subarray(0, mostBytes);
        const flags = part.length === rest.length ? END_FLAG : 0;
        const taken = succeeded(await rpc.call(WRITE, link, timeout, 0, flags, part)).word();
        if (taken === 0 || taken > part.length) throw new Error(`VXI-11 took ${taken} of ${part.length} bytes`);
        rest = rest.subarray(taken);
      }
    },
    async receive(timeout) {
      const parts: Buffer[] = [];
      for (let total = 0; ; ) {
        const reply = succeeded(await rpc.call(READ, link, READ_BYTES, timeout, 0, 0, 0));
        const [reason, data] = [reply.word(), reply.bytes()];
        total = checkLength(total + data.length);
        parts.push(data);
        if (reason & END_REASON) return joined(parts);
      }
    },
    // Not every device can be cleared, so the reply is not judged.
    clear: async (timeout) => void (await rpc.call(CLEAR, link, 0, 0, timeout)),
    async close() {
      await rpc.call(DESTROY_LINK, link);
      stream.close();
    },
  };
}
