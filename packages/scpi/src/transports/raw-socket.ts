import { blockHeader, startsBlock } from "../block.js";
import type { ByteStream } from "./byte-stream.js";
import { MAX_REPLY_BYTES, type Transport } from "./transport.js";

const LINE_FEED = 0x0a;

/** A raw socket has no end marker: text ends at a line feed, and a block, which can hold line feeds, by its count. */
export async function readReply(stream: ByteStream): Promise<Buffer> {
  const line = await stream.readLine(MAX_REPLY_BYTES);
  const header = startsBlock(line) ? blockHeader(line) : undefined;
  const missing = header ? header.start + header.length - line.length : -1;
  if (missing < 0) return line;
  const reply = await stream.read(missing + 1, line);
  return reply.at(-1) === LINE_FEED ? reply : stream.read(1, reply);
}

export function refuseUnasked(stream: ByteStream): void {
  if (stream.waiting > 0) throw new Error("the instrument sent a stale answer, which nothing asked for");
}

export function rawSocket(stream: ByteStream): Transport {
  return {
    async send(message) {
      refuseUnasked(stream);
      stream.write(message);
    },
    receive: () => readReply(stream),
    close: async () => stream.close(),
  };
}
