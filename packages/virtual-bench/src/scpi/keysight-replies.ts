import type { Command } from "./commands.js";
import type { ScpiDevice } from "./device.js";
import { quoted, type Value } from "./values.js";

/** As in `+1.50000000000E+09`. */
export function scientific(value: number, decimals = 11): string {
  const [digits, exponent] = Math.abs(value).toExponential(decimals).split("e");
  return `${value < 0 ? "-" : "+"}${digits}E${exponent[0]}${exponent.slice(1).padStart(2, "0")}`;
}

export const inScientific = (value: Value<number>): Value<number> => ({
  ...value,
  print: (number) => scientific(number),
});

/** As in `+201`. */
export const withSign = (value: Value<number>): Value<number> => ({
  ...value,
  print: (number) => (number < 0 ? String(number) : `+${number}`),
});

export const doubleQuoted: Value<string> = { ...quoted, print: (text) => `"${text.replaceAll('"', '""')}"` };

/** Keysight's instruments sign the code of an empty queue. Listed before the common commands, it replaces theirs. */
export const SIGNED_ERROR_QUERY: Command<ScpiDevice> = {
  header: "SYSTem:ERRor[:NEXT]",
  query: ({ errors }) => errors.shift()?.entry ?? '+0,"No error"',
};
