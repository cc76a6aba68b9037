import { fromDbm } from "@noisewave/rf";
import { z } from "zod";

type Units = Record<string, number | ((value: number) => number)>;

const QUANTITY = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)\s*(.*)$/i;

/** Milli and mega differ by case alone, so `mHz` and `MW` are refused rather than guessed. */
const AMBIGUOUS = new Set(["mHz", "MW", "Ms"]);

/** Folds the ways that people type a unit: case, spaces, and look-alike signs. */
const fold = (unit: string): string =>
  unit.replace(/[º˚]/g, "°").normalize("NFKC").toLowerCase().replace(/\s+/g, "").replace("μ", "u");

/** A schema for text such as `5 MHz`, whose output is the number in SI units. A bare number is refused. */
export function quantity(
  noun: string,
  example: string,
  units: Units,
  allowed: (value: number) => boolean = () => true,
) {
  const byName = new Map(Object.entries(units).map(([name, convert]) => [fold(name), convert]));
  const remedy = `write ${noun} as in "${example}"`;
  return z
    .string({
      error: ({ input }) =>
        input === undefined
          ? `is missing: ${remedy}`
          : typeof input === "number"
            ? `${input} has no unit: ${remedy}`
            : remedy,
    })
    .meta({ examples: [example] })
    .transform((text, context) => {
      const refuse = (message: string) => {
        context.issues.push({ code: "custom", message, input: text });
        return z.NEVER;
      };
      const [, digits, unit] = QUANTITY.exec(text.trim().replace("−", "-")) ?? [];
      if (digits === undefined) return refuse(`"${text}" is not a number with a unit: ${remedy}`);
      if (unit === "") return refuse(`${text} has no unit: ${remedy}`);
      if (/^,\d/.test(unit))
        return refuse(`the comma in "${text}" is ambiguous: use a decimal point and no separators`);
      const convert = AMBIGUOUS.has(unit) ? undefined : byName.get(fold(unit));
      if (convert === undefined)
        return refuse(`"${unit}" is not a unit of ${noun}: use ${Object.keys(units).join(", ")}`);
      const value =
        typeof convert === "number" ? Number((Number(digits) * convert).toPrecision(15)) : convert(Number(digits));
      return Number.isFinite(value) && allowed(value) ? value : refuse(`${text} is out of range for ${noun}`);
    });
}

const positive = (value: number) => value > 0;
const notNegative = (value: number) => value >= 0;
const celsius = (value: number) => value + 273.15;
const fahrenheit = (value: number) => (value + 459.67) / 1.8;

export const frequency = quantity(
  "a frequency",
  "100 MHz",
  { Hz: 1, kHz: 1e3, MHz: 1e6, GHz: 1e9, THz: 1e12 },
  positive,
);
export const temperature = quantity(
  "a temperature",
  "296.5 K",
  { K: 1, kelvin: 1, "°C": celsius, C: celsius, degC: celsius, "°F": fahrenheit, degF: fahrenheit },
  positive,
);
export const temperatureDifference = quantity(
  "a temperature difference",
  "0.5 K",
  { K: 1, "°C": 1, C: 1 },
  notNegative,
);
export const duration = quantity(
  "a time",
  "50 ms",
  { ns: 1e-9, µs: 1e-6, ms: 1e-3, s: 1, sec: 1, min: 60, h: 3600, d: 86_400, days: 86_400 },
  positive,
);
export const powerLevel = quantity("a power", "-30 dBm", { dBm: fromDbm, W: 1, mW: 1e-3, µW: 1e-6 }, positive);
export const resistance = quantity("a resistance", "50 ohm", { ohm: 1, ohms: 1, Ω: 1 }, positive);
/** Stays in decibels. */
export const decibels = quantity("a ratio in decibels", "0.1 dB", { dB: 1 });
/** Stays in degrees. */
export const degrees = quantity("an angle", "5 deg", { deg: 1, "°": 1 });
/** A fraction. */
export const percentage = quantity("a percentage", "1 %", { "%": 0.01 }, notNegative);
