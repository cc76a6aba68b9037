// Numbers and times as the page and the report write them. Results have as many decimals as the command gives them.
const DECIMALS = new Map(Object.entries({ dB: 3, dBm: 2, K: 1, Ω: 2, "°": 1, "": 4 }));

/** What rounds to zero has no sign. */
export const fixed = (value: number, decimals: number): string => value.toFixed(decimals).replace(/^-(?=[0.]+$)/, "");

export function number(value: number, unit: string): string {
  if (!Number.isFinite(value)) return "–";
  const decimals = DECIMALS.get(unit);
  return decimals === undefined ? value.toPrecision(4) : fixed(value, decimals);
}

export function measured({ values, u95, unit }: { values: Float64Array; u95?: Float64Array; unit: string }, p: number) {
  return number(values[p], unit) + (u95 && Number.isFinite(values[p]) ? ` ± ${number(u95[p], unit)}` : "");
}

export const withUnit = (value: number, unit: string): string => `${number(value, unit)} ${unit}`.trim();

export const titled = (label: string, unit: string): string => (unit ? `${label} (${unit})` : label);

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count.toLocaleString("en")} ${count === 1 ? one : many}`;

export function frequencyUnit(hertz: number): { scale: number; unit: string } {
  const step = Math.min(3, Math.max(0, Math.floor(Math.log10(hertz) / 3)));
  return { scale: 1000 ** step, unit: ["Hz", "kHz", "MHz", "GHz"][step] };
}

export function hertz(value: number): string {
  const { scale, unit } = frequencyUnit(value);
  return `${Number((value / scale).toPrecision(9))} ${unit}`;
}

export const band = (from: number, to: number, points: number): string =>
  points === 1 ? hertz(from) : `${hertz(from)} to ${hertz(to)}, ${counted(points, "point")}`;

export function duration(seconds: number): string {
  const minutes = Math.floor(Math.round(seconds) / 60);
  if (minutes >= 60) return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
  if (minutes >= 1) return `${minutes} min ${Math.round(seconds) % 60} s`.replace(" 0 s", "");
  return `${Math.max(0, seconds).toFixed(seconds < 9.95 ? 1 : 0)} s`;
}

/** In the zone of the computer that shows it, or writes the report. */
export const moment = (iso: string): string =>
  new Date(iso).toLocaleString("sv-SE", {
    year: "numeric",
    month: "2-digit",
    day: "2-digit",
    hour: "2-digit",
    minute: "2-digit",
  });

export { keyWords, readingWords, sentence } from "../src/key-words.js";

export const conditionWords = (conditions: Readonly<Record<string, string>>): string =>
  Object.entries(conditions)
    .map((each) => each.join(" "))
    .join(", ");
