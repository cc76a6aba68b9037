import { printable } from "../text.js";
import type { ByteStream } from "./byte-stream.js";
import { checkLength, joined, MAX_REPLY_BYTES, type Transport } from "./transport.js";

const TYPE = {
  initialize: 0,
  initializeResponse: 1,
  fatalError: 2,
  error: 3,
  data: 6,
  dataEnd: 7,
  interrupted: 13,
  maximumSize: 15,
  maximumSizeResponse: 16,
  asyncInitialize: 17,
  asyncInitializeResponse: 18,
};
const HEADER_BYTES = 16;
const FIRST_ID = 0xffff_ff00;
const ANY_ID = 0xffff_ffff;
/** Version 1.0, and the vendor letters "NW". */
const CLIENT = 0x0100_4e57;

export function encodeMessage(type: number, control: number, parameter: number, payload: Buffer = Buffer.alloc(0)) {
  const header = Buffer.alloc(HEADER_BYTES);
  header.write("HS");
  header.writeUInt8(type, 2);
  header.writeUInt8(control, 3);
  header.writeUInt32BE(parameter, 4);
  header.writeBigUInt64BE(BigInt(payload.length), 8);
  return Buffer.concat([header, payload]);
}

async function expectMessage(stream: ByteStream, ...types: number[]) {
  const header = await stream.read(HEADER_BYTES);
  if (header.toString("latin1", 0, 2) !== "HS") throw new Error("the reply is not a HiSLIP message");
  const [type, control, parameter] = [header[2], header[3], header.readUInt32BE(4)];
  const payload = await stream.read(checkLength(header.readBigUInt64BE(8)));
  if (type === TYPE.fatalError || type === TYPE.error)
    throw new Error(`HiSLIP error ${control}: ${printable(payload.toString("latin1", 0, 200))}`);
  if (!types.includes(type)) throw new Error(`a HiSLIP message of type ${type} came unasked`);
  return { type, control, parameter, payload };
}

/** A HiSLIP client (IVI-6.1). `open` makes a connection to the server: it needs two. */
export async function hislip(open: () => Promise<ByteStream>, device: string): Promise<Transport> {
  const main = await open();
  main.write(encodeMessage(TYPE.initialize, 0, CLIENT, Buffer.from(device)));
  const greeting = await expectMessage(main, TYPE.initializeResponse);
  // In overlapped mode a server numbers its replies itself, so that only their order ties them to the queries.
  const overlapped = (greeting.control & 1) === 1;

  const side = await open();
  side.write(encodeMessage(TYPE.asyncInitialize, 0, greeting.parameter & 0xffff));
  await expectMessage(side, TYPE.asyncInitializeResponse);
  const size = Buffer.alloc(8);
  size.writeBigUInt64BE(BigInt(MAX_REPLY_BYTES));
  side.write(encodeMessage(TYPE.maximumSize, 0, 0, size));
  const { payload } = await expectMessage(side, TYPE.maximumSizeResponse);
  const mostBytes = payload.length === 8 ? Number(payload.readBigUInt64BE()) - HEADER_BYTES : 0;
  if (mostBytes <= 0) throw new Error("the HiSLIP server states no usable message size");

  let lastId = FIRST_ID - 2;
  let delivered = 0;
  return {
    async send(message) {
      for (let at = 0; at < message.length; at += mostBytes) {
        const end = Math.min(at + mostBytes, message.length);
        lastId = (lastId + 2) >>> 0;
        const type = end === message.length ? TYPE.dataEnd : TYPE.data;
        main.write(encodeMessage(type, delivered, lastId, message.subarray(at, end)));
        delivered = 0;
      }
    },
    async receive() {
      let parts: Buffer[] = [];
      for (let total = 0; ; ) {
        const { type, parameter, payload } = await expectMessage(main, TYPE.data, TYPE.dataEnd, TYPE.interrupted);
        total = checkLength(total + payload.length);
        const current = overlapped || parameter === lastId || parameter === ANY_ID;
        if (type === TYPE.interrupted || !current) {
          parts = [];
          continue;
        }
        parts.push(payload);
        if (type === TYPE.dataEnd) {
          delivered = 1;
          return joined(parts);
        }
      }
    },
    async close() {
      main.close();
      side.close();
    },
  };
}
