import { checkLength } from "./transports/transport.js";

/** Tells a block from text, in which `#` can start a number such as `#H1F`. */
export const startsBlock = (bytes: Buffer): boolean => /^#[\d(]/.test(bytes.toString("latin1", 0, 2));

/**
 * Reads the header of a definite-length block (IEEE 488.2, 8.7.9), or of the `#(count)` form that R&S uses for long ones.
 * Undefined while `bytes` holds only a part of it.
 */
export function blockHeader(bytes: Buffer): { start: number; length: number } | undefined {
  const head = bytes.toString("latin1", 0, 24);
  const digits = Number(head[1]);
  const form = digits >= 1 ? new RegExp(`^#\\d(\\d{${digits}})`) : /^#\((\d{1,20})\)/;
  const match = form.exec(head);
  if (match) return { start: match[0].length, length: checkLength(BigInt(match[1])) };
  if (/^#([1-9]\d*|\(\d{0,20})?$/.test(head)) return undefined;
  throw new Error("the reply has no valid block header");
}

/** The payload of a reply that is one block, and nothing else but a line end. */
export function blockPayload(reply: Buffer): Buffer {
  const header = blockHeader(reply);
  if (!header) throw new Error("the block header is cut short");
  const end = header.start + header.length;
  if (reply.length < end || !/^(\r?\n)?$/.test(reply.toString("latin1", end, end + 3)))
    throw new Error(`the block announces ${header.length} bytes, but ${reply.length - header.start} follow`);
  return reply.subarray(header.start, end);
}

/** SCPI marks a missing value with 9.91E37, and infinity with ±9.9E37. */
export const MARKER = 9e37;

export const notMeasured = (value: number): Error =>
  new Error(`the instrument marks a value as not measured (${value.toPrecision(3)})`);

/** Fills `into` with the little-endian floats of `payload`, times `scale`. Their number must fit exactly. */
export function decodeFloats(payload: Buffer, bits: 32 | 64, into: Float64Array, scale = 1): void {
  const expected = (into.length * bits) / 8;
  if (payload.length !== expected)
    throw new Error(`the block holds ${payload.length} bytes where ${expected} were expected`);
  const view = new DataView(payload.buffer, payload.byteOffset, payload.length);
  for (let i = 0, count = into.length; i < count; i++) {
    const value = bits === 32 ? view.getFloat32(4 * i, true) : view.getFloat64(8 * i, true);
    if (!(Math.abs(value) < MARKER)) throw notMeasured(value);
    into[i] = value * scale;
  }
}
