import { Buffer } from "node:buffer";

const isKeyed = (item: unknown): item is Record<string, unknown> =>
  typeof item === "object" && item !== null && !Array.isArray(item);

function rekey(item: Record<string, unknown>, change: (key: string) => string): Record<string, unknown> {
  const entries = Object.entries(item);
  return entries.some(([key]) => key.startsWith("$"))
    ? Object.fromEntries(entries.map(([key, value]) => [key.startsWith("$") ? change(key) : key, value]))
    : item;
}

/**
 * The stored form of runs, readings and results, which is part of the store format. It is JSON, in which a `Float64Array`
 * is `{ "$f64": base64 }` of its little-endian bytes, NaN and the infinities are `{ "$number": text }`, and any other key
 * that starts with `$` gets a second one.
 */
export function encodeStored(value: unknown): string {
  const arrays: string[] = [];
  const json = JSON.stringify(value, (_, item) => {
    if (item instanceof Float64Array) {
      arrays.push(Buffer.from(item.buffer, item.byteOffset, item.byteLength).toString("base64"));
      return { $f64: 0 };
    }
    if (typeof item === "number" && !Number.isFinite(item)) return { $number: String(item) };
    return isKeyed(item) ? rekey(item, (key) => `$${key}`) : item;
  });
  // Base64 needs no escapes, and `stringify` would take long to find that out. A string cannot hold these bare quotes.
  let next = 0;
  return json?.replaceAll('{"$f64":0}', () => `{"$f64":"${arrays[next++]}"}`);
}

export function decodeStored<T>(text: string): T {
  return JSON.parse(text, (_, item) => {
    if (!isKeyed(item)) return item;
    if (typeof item.$f64 === "string")
      return new Float64Array(Uint8Array.from(Buffer.from(item.$f64, "base64")).buffer);
    return typeof item.$number === "string" ? Number(item.$number) : rekey(item, (key) => key.slice(1));
  });
}
