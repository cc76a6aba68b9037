import { frequencyExponent, isUnit, powerUnit, spell } from "./units.js";

/** A column's heading, taken apart. */
export interface Label {
  /** As written. */
  text: string;
  /** Without its unit. */
  name: string;
  unit?: string;
}

const FREQUENCY = /^(fr[eé]?q|fre[ck][uvw]|f$|stimulus|częstot|taajuus|частота|频率|頻率|周波数|주파수)/i;
const BRACKETED = /[([{<]([^()[\]{}<>]*(?:\(1? ?Hz\))?)[)\]}>]/gi;

/** Finds the unit in `b3 (dBm)`, `b3 [dBm]`, `b3/dBm`, `b3 in dBm`, `b3_dBm`, `b3 dBm` and `frequencyHz`. */
export function parseLabel(cell: string): Label {
  const lines = cell.slice(0, 400).trim().split("\n");
  const text = (lines.length > 2 ? lines[0] : lines.join(" ")).normalize("NFKC").replace(/\s+/g, " ");
  const cut = (from: number, to: number, unit: string): Label => {
    const before = text.slice(0, from).replace(/( in| en)?[ _/,:-]*$/, "");
    return { text, name: `${before}${text.slice(to)}`.trim(), unit: unit.trim() };
  };
  if (isUnit(text) && text.length > 1) return { text, name: "", unit: text };
  // From the left, so that "dBm/Hz" is found before "Hz".
  const suffix = [...text.matchAll(/[ _/,:-]+/g)]
    .map((gap) => gap.index + gap[0].length)
    .find((at) => isPlainUnit(text.slice(at)));
  const bracketed = [...text.matchAll(BRACKETED)].findLast((match) => isUnit(match[1].replace(/^in /, "")));
  if (suffix !== undefined && (!bracketed || bracketed.index >= suffix)) {
    return cut(suffix, text.length, text.slice(suffix));
  }
  if (bracketed) {
    const end = bracketed.index + bracketed[0].length;
    const density = /^ ?(\/|per) ?\d* ?[kmg]?Hz/i.exec(text.slice(end))?.[0] ?? "";
    return cut(bracketed.index, end + density.length, bracketed[1].replace(/^in /, "") + density);
  }
  const camel = /^(f(?:req(?:uency)?)?)([kmgt]?hz)$/i.exec(text);
  return camel ? { text, name: camel[1], unit: camel[2] } : { text, name: text };
}

/** Without brackets only these count, so that `c12_re` and `path_a` stay names. */
const isPlainUnit = (text: string) =>
  frequencyExponent(text) !== undefined || powerUnit(text) !== undefined || /^(db|deg)$/.test(spell(text));

export const isFrequencyName = ({ name }: Label): boolean => FREQUENCY.test(name);

/** By its name or its unit. `b3 at 1 MHz` is not one. */
export const isFrequencyLabel = (label: Label): boolean =>
  isFrequencyName(label) || (frequencyExponent(label.unit) !== undefined && !/\d$/.test(label.name));
