import { encodeStored } from "@noisewave/core";

/** JSON in pure ASCII, so that NUL, lone surrogates and all else survive in a database of any encoding. */
export const asciiJson = (value: unknown): string =>
  encodeStored(value).replace(/[\u007f-\uffff]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);

/** The same escapes for a column that is searched. A prefix stays a prefix. */
export const asciiText = (text: string): string => asciiJson(text).slice(1, -1);
