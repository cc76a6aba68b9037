import { fromDb, Z0 } from "../../units.js";
import { hertzExponent } from "../source.js";

export interface PowerUnit {
  /** Watts, watts per hertz, or a relative power. A voltage stands across `ohm`. */
  toWatts(value: number, ohm?: number): number;
  logarithmic: boolean;
  /** A voltage or a wave, which may be negative and may come as a real and an imaginary part. */
  amplitude: boolean;
  perHertz: boolean;
  /** In proportion to the power, on a scale that is not known. */
  relative: boolean;
}

export const POWER_UNITS = "dBm, W, mW, dBm/Hz, W/Hz, dBuV or V, or counts or dB for a relative power";

const PREFIXES: Record<string, number> = { "": 1, k: 1e3, m: 1e-3, u: 1e-6, n: 1e-9, p: 1e-12, f: 1e-15, a: 1e-18 };
const SCALED = /^(db)?([kmunpfa]?)(w|v|v2|vpk|√w)$/;
const DENSITY = /^(.+)\/(√?)(\d+(?:\.\d+)?)?([kmg]?hz)$/;
const RELATIVE = /^(counts|db|dbfs)(\/hz)?$/;
const PHASE = /^(deg|°|rad)$/;
const OTHER = /^(dbc|k|°c|degc|k?ohm|[mun]?s|sec|ma|%|u|lin|mag|re(al)?|im(ag)?)$/;
/** Not known, but hardly anything other than a unit: dBµA, dBm/m², A/√Hz, rad/s, mJy. */
const UNIT_LIKE = /^(db[a-z]{1,3}\d?(\/.+)?|([munpf]?[avjw]2?|k|rad)\/(√?\d*[kmg]?hz|s|m2?)|[mk]?jy|[mu]?vpp|°f|np)$/;

/** A unit in one spelling: lower case, no spaces or brackets, `u` for micro, `/` for per and `√` for a root. */
export function spell(unit: string): string {
  return unit
    .normalize("NFKC")
    .toLowerCase()
    .replace(/\s/g, "")
    .replace(/μ|micro/, "u")
    .replace("milli", "m")
    .replace(/watts?/, "w")
    .replace(/volts?/, "v")
    .replace(/(?<=v)_?rms/, "")
    .replace(/(?<=v)_?p(eak|k)?$/, "pk")
    .replace("hertz", "hz")
    .replace(/_?per_?(?=.*hz)|(?<=^db[a-z]{1,2})(?=\([\d.]*[kmg]?hz\)$)/, "/")
    .replace(/_?(?:sqrt|root|rt)_?(?=\(?(?:[kmg]?hz|w))/, "√")
    .replace(/√\(([^()]*)\)/, "√$1")
    .replace(/\/\(([^()]*)\)/, "/$1")
    .replace(/^db\(([mu][vw])\)/, "db$1")
    .replace(/\/([kmg]?hz)\^?(?:0?\.5|1[/⁄]2)$/, "/√$1")
    .replace(/[·*.]?((?<=db[mw]|w)[kmg]?hz)\^?[-−]1$|_([kmg]?hz)$/, "/$1$2")
    .replace(/(?<=v)(?:\^|\*\*)2/, "2")
    .replace(/(?<=v)√/, "/√")
    .replace("/1hz", "/hz")
    .replace(/^dbm(?=\/|$)/, "dbmw")
    .replace(/^(?:cts|adu|a\.u\.|arb\.?(?:u\.?|units?)?)$/, "counts")
    .replace(/^(?:lin\.|linear|ratio|w\/w)$/, "lin")
    .replace(/^(deg|rad)(?:rees?|ians?|s)$/, "$1")
    .replace(/ohms|ω/, "ohm")
    .replace("kelvin", "k")
    .replace(/siemens|mhos?/, "s");
}

export const frequencyExponent = (unit: string | undefined): number | undefined => hertzExponent(spell(unit ?? ""));

export const isPhaseUnit = (unit: string | undefined): boolean => PHASE.test(spell(unit ?? ""));

function relativeUnit(logarithmic: boolean): PowerUnit {
  const toWatts = (value: number) => (logarithmic ? fromDb(value) : value);
  return { toWatts, logarithmic, amplitude: false, perHertz: false, relative: true };
}

/** Voltages are RMS unless the unit says peak: P = V²/R. A density in any bandwidth becomes one per hertz. */
export function powerUnit(unit: string | undefined): PowerUnit | undefined {
  const spelled = spell(unit ?? "");
  if (RELATIVE.test(spelled)) return relativeUnit(spelled.startsWith("db"));
  const [, level = spelled, root, count = "1", hertz] = DENSITY.exec(spelled) ?? [];
  const [, decibels, prefix, base] = SCALED.exec(level) ?? [];
  if (!base) return undefined;
  const squares = base !== "w" && base !== "v2";
  // An amplitude goes with the root of the bandwidth, and a power with the bandwidth. Decibels are the same for both.
  if (hertz && !decibels && squares !== Boolean(root)) return undefined;
  const bandwidthHz = hertz ? Number(count) * 10 ** (hertzExponent(hertz) as number) : 1;
  const scale = PREFIXES[prefix] ** (base === "w" ? 1 : 2) / (base === "vpk" ? 2 : 1) / bandwidthHz;
  const power = (value: number) => (decibels ? 10 ** (value / 10) : squares ? value * value : value);
  return {
    toWatts: (value, ohm = Z0) => (power(value) * scale) / (base.startsWith("v") ? ohm : 1),
    logarithmic: Boolean(decibels),
    amplitude: !decibels && squares,
    perHertz: Boolean(hertz),
    relative: false,
  };
}

const LONGEST_UNIT = 24;

/** Most cells are numbers, and spelling each would take longer than reading it. */
const mayBeUnit = (text: string) => text.length <= LONGEST_UNIT && !/^[\d.,e+-]*$/i.test(text);

export function isKnownUnit(text: string): boolean {
  if (!mayBeUnit(text)) return false;
  return (
    frequencyExponent(text) !== undefined || Boolean(powerUnit(text)) || isPhaseUnit(text) || OTHER.test(spell(text))
  );
}

/** A unit, whether we know it or not. */
export const isUnit = (text: string): boolean =>
  isKnownUnit(text) || (mayBeUnit(text) && !text.includes(" ") && UNIT_LIKE.test(spell(text)));
