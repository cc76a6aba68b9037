import { Buffer } from "node:buffer";

/**
 * The stored form of runs, readings and results: JSON, with each `Float64Array` as `{ "$f64": base64 }` of its
 * little-endian bytes, so that every bit and NaN survive. This is part of the store format.
 */
export function encodeStored(value: unknown): string {
  return JSON.stringify(value, (_, item) =>
    item instanceof Float64Array
      ? { $f64: Buffer.from(item.buffer, item.byteOffset, item.byteLength).toString("base64") }
      : item,
  );
}

export function decodeStored<T>(text: string): T {
  return JSON.parse(text, (_, item) =>
    typeof item?.$f64 === "string" ? new Float64Array(Uint8Array.from(Buffer.from(item.$f64, "base64")).buffer) : item,
  );
}
