import { ScpiError } from "./errors.js";

/** How a setting is written and read back. */
export interface Value<T> {
  parse(text: string | undefined): T;
  print(value: T): string;
}

/** SCPI's mark for a value that is not a number. */
export const MISSING = 9.91e37;

function given(text: string | undefined): string {
  if (!text) throw new ScpiError(-109);
  return text;
}

export const shortForm = (word: string): string => word.replace(/[a-z]/g, "");

export const flag: Value<boolean> = {
  parse(text) {
    const word = given(text).toUpperCase();
    if (!["ON", "OFF", "1", "0"].includes(word)) throw new ScpiError(-141, word);
    return word === "ON" || word === "1";
  },
  print: (value) => (value ? "1" : "0"),
};

/** Words as manuals write them, such as `LINear`. The value is the short form. */
export const keyword = (...words: string[]): Value<string> => ({
  parse(text) {
    const wanted = given(text).toUpperCase();
    const word = words.find((long) => wanted === long.toUpperCase() || wanted === shortForm(long));
    if (!word) throw new ScpiError(-141, wanted);
    return shortForm(word);
  },
  print: (value) => value,
});

export const quoted: Value<string> = {
  parse(text) {
    const raw = given(text);
    const [quote, inside] = [raw[0], raw.slice(1, -1)];
    if (raw.length < 2 || !`'"`.includes(quote) || raw.at(-1) !== quote) throw new ScpiError(-104, "a string is due");
    if (inside.replaceAll(quote + quote, "").includes(quote)) throw new ScpiError(-151);
    return inside.replaceAll(quote + quote, quote);
  },
  print: (value) => `'${value.replaceAll("'", "''")}'`,
};

export const HERTZ = { HZ: 1, KHZ: 1e3, MHZ: 1e6, GHZ: 1e9 };
export const SECONDS = { S: 1, MS: 1e-3, US: 1e-6, NS: 1e-9 };
export const DECIBELS = { DB: 1, DBM: 1 };

const NUMBER = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:E[+-]?\d+)?)\s*([A-Z]*)$/;

export function numeric(
  min: number,
  max: number,
  units: Record<string, number> = {},
  round = (value: number) => value,
): Value<number> {
  return {
    parse(text) {
      const word = given(text).toUpperCase();
      if (word === "MIN" || word === "MINIMUM") return min;
      if (word === "MAX" || word === "MAXIMUM") return max;
      const [, digits, unit] = NUMBER.exec(word) ?? [];
      if (digits === undefined) throw new ScpiError(-104, "a number is due");
      if (unit && !Object.hasOwn(units, unit)) throw new ScpiError(-131, unit);
      const value = unit ? Number((Number(digits) * units[unit]).toPrecision(15)) : Number(digits);
      if (!(value >= min && value <= max)) throw new ScpiError(-222, `${min} to ${max}`);
      return round(value);
    },
    print: (value) => String(value).toUpperCase(),
  };
}

export const integer = (min: number, max: number): Value<number> => numeric(min, max, {}, Math.round);

/** A filter's bandwidth, rounded up to the next of `steps` times a power of ten. */
export function bandwidth(steps: readonly number[], max: number): Value<number> {
  const filters = [1, 10, 100, 1e3, 1e4, 1e5, 1e6, 1e7].flatMap((decade) => steps.map((step) => step * decade));
  return numeric(1, max, HERTZ, (hertz) => filters.find((filter) => filter >= hertz) ?? max);
}
