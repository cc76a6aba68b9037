import { MARKER, notMeasured } from "./block.js";
import { printable } from "./text.js";

export interface Identity {
  vendor: string;
  model: string;
  serial: string;
  firmware: string;
}

const NUMBER = /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?$/i;

export const misfit = (reply: string, expected: string): Error =>
  new Error(`the reply "${printable(reply, 60)}" is not ${expected}: it may be a stale answer`);

export function readNumber(reply: string): number {
  if (!NUMBER.test(reply)) throw misfit(reply, "a number");
  const value = Number(reply);
  if (!(Math.abs(value) < MARKER)) throw notMeasured(value);
  return value;
}

export function readNumbers(reply: string, count?: number): number[] {
  // Siglent ends a trace with a comma. Where the count is known, that cannot hide a lost value.
  const list = count === undefined ? reply : reply.replace(/,$/, "");
  const values = list.split(",").map((field) => readNumber(field.trim()));
  if (count !== undefined && values.length !== count) throw misfit(reply, `${count} numbers`);
  return values;
}

export function readBoolean(reply: string): boolean {
  if (!/^(\+?[01]|ON|OFF)$/i.test(reply)) throw misfit(reply, "0 or 1");
  return /1|ON/i.test(reply);
}

/** A comma-separated list of quoted strings. */
export function readStrings(reply: string): string[] {
  const item = /\s*(?:'((?:[^']|'')*)'|"((?:[^"]|"")*)")\s*(?:,|$)/y;
  const strings: string[] = [];
  while (item.lastIndex < reply.length) {
    const match = item.exec(reply);
    if (!match) throw misfit(reply, "quoted text");
    strings.push(match[1]?.replaceAll("''", "'") ?? match[2].replaceAll('""', '"'));
  }
  return strings;
}

export function readIdentity(reply: string): Identity {
  const [vendor, model, serial, ...firmware] = reply.split(",").map((field) => printable(field.trim()));
  if (firmware.length === 0 || NUMBER.test(vendor)) throw misfit(reply, "an identity");
  return { vendor, model, serial, firmware: firmware.join(",") };
}

/** An entry of the error queue, or undefined if the reply is something else. */
export function readErrorEntry(reply: string): { code: number; text: string } | undefined {
  const match = /^([+-]?\d+)\s*,\s*(["'])(.*)\2$/s.exec(reply);
  return match ? { code: Number(match[1]), text: printable(match[3]) } : undefined;
}
