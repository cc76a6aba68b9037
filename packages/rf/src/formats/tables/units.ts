import { fromDbm, Z0 } from "../../units.js";
import { hertzExponent } from "../source.js";

export interface PowerUnit {
  toWatts(value: number): number;
  logarithmic: boolean;
  /** A voltage or a wave, which may be negative and may come as a real and an imaginary part. */
  amplitude: boolean;
  perHertz: boolean;
}

export const POWER_UNITS = "dBm, W, mW, dBm/Hz, W/Hz, dBuV or V";

const PREFIXES: Record<string, number> = { "": 1, m: 1e-3, u: 1e-6, n: 1e-9, p: 1e-12, f: 1e-15, a: 1e-18 };
const SCALED = /^(db)?([munpfa]?)(w|v|√w)$/;
const PHASE = /^(deg(rees?)?|°|rad)$/;
const OTHER = /^(db|dbc|k|°c|degc|ohms?|ω|[mun]?s|sec|ma|%|u|lin(ear)?|mag|re(al)?|im(ag)?)$/;

/** A unit in one spelling: lower case, no spaces, `u` for micro. */
export function spell(unit: string): string {
  return unit
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\s/g, "")
    .replace("μ", "u")
    .replace(/^milli/, "m")
    .replace(/watts?/, "w")
    .replace(/^volts?$|^vrms$/, "v")
    .replace(/^sqrt\(?w\)?$/, "√w")
    .replace("hertz", "hz")
    .replace(/(?:\/1|per|_per_|_)hz$|\(1?hz\)$/, "/hz")
    .replace(/^dbm(?=\/|$)/, "dbmw");
}

export const frequencyExponent = (unit: string | undefined): number | undefined => hertzExponent(spell(unit ?? ""));

export const isPhaseUnit = (unit: string | undefined): boolean => PHASE.test(spell(unit ?? ""));

/** Voltages are RMS across 50 Ω. */
export function powerUnit(unit: string | undefined): PowerUnit | undefined {
  const spelled = spell(unit ?? "");
  const perHertz = spelled.endsWith("/hz");
  const [, decibels, prefix, base] = SCALED.exec(perHertz ? spelled.slice(0, -3) : spelled) ?? [];
  if (!base || (perHertz && base !== "w")) return undefined;
  const linear = (value: number) =>
    base === "w" ? value * PREFIXES[prefix] : (value * PREFIXES[prefix]) ** 2 / (base === "v" ? Z0 : 1);
  const toWatts = decibels ? (value: number) => fromDbm(value) * (linear(1) * 1000) : linear;
  return { toWatts, logarithmic: Boolean(decibels), amplitude: !decibels && base !== "w", perHertz };
}

export function isUnit(text: string): boolean {
  if (text.length === 0 || text.length > 20) return false;
  return (
    frequencyExponent(text) !== undefined || Boolean(powerUnit(text)) || isPhaseUnit(text) || OTHER.test(spell(text))
  );
}
