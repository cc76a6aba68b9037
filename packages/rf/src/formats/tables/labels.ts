import { frequencyExponent, isKnownUnit, isUnit, powerUnit, spell } from "./units.js";

/** A column's heading, taken apart. */
export interface Label {
  /** As written. */
  text: string;
  /** Without its unit. */
  name: string;
  unit?: string;
}

const FREQUENCY = /^(fr[eé]?q|fre[ck][uvw]|f$|stimulus|częstot|taajuus|частота|频率|頻率|周波数|주파수)/i;
/** One pair of brackets may stand within another, as in `(V/sqrt(Hz))`. */
const BRACKETED = /[([{<]((?:[^()[\]{}<>]|\([^()]*\))*)[)\]}>]/g;
const PER_BANDWIDTH = /^ ?(?:(?:\/|per) ?(?:√|sqrt|rt)? ?(?:\([\d. ]*[kmg]?Hz\)|[\d. ]*[kmg]?Hz))/i;

/** The unit in a bracket, which may hold a remark too, as in `in dBm` and `dBµV, 75 Ω`. */
const unitIn = (bracket: string): string | undefined =>
  [bracket, ...bracket.split(/ ?[,;@] ?| (?:at|into|across) /i)].map((part) => part.replace(/^in /i, "")).find(isUnit);

/** Finds the unit in `b3 (dBm)`, `b3 [dBm]`, `b3/dBm`, `b3 in dBm`, `b3_dBm`, `b3 dBm`, `dBm(b3)` and `frequencyHz`. */
export function parseLabel(cell: string): Label {
  const lines = cell.slice(0, 400).trim().split("\n");
  const text = (lines.length > 2 ? lines[0] : lines.join(" "))
    .normalize("NFKC")
    .replace(/\s+/g, " ")
    .replace(/^"(.*)"/, "$1");
  const cut = (from: number, to: number, unit: string): Label => {
    const before = text.slice(0, from).replace(/( in| en)?[ _/,:-]*$/i, "");
    return { text, name: `${before}${text.slice(to)}`.trim(), unit: unit.trim() };
  };
  if (isUnit(text) && text.length > 1) return { text, name: /^(counts|ratio)$/i.test(text) ? text : "", unit: text };
  // From the left, so that "dBm/Hz" is found before "Hz".
  const starts = [...text.matchAll(/[ _/,:-]+/g)].map((gap) => gap.index + gap[0].length);
  const suffix = starts.find((at) => isPlainUnit(text.slice(at)));
  const bracketed = [...text.matchAll(BRACKETED)].findLast((match) => unitIn(match[1]));
  if (suffix !== undefined && (!bracketed || bracketed.index >= suffix)) {
    return cut(suffix, text.length, text.slice(suffix));
  }
  if (bracketed) {
    const end = bracketed.index + bracketed[0].length;
    const density = PER_BANDWIDTH.exec(text.slice(end))?.[0] ?? "";
    return cut(bracketed.index, end + density.length, unitIn(bracketed[1]) + density);
  }
  const camel = /^(f(?:req(?:uency)?)?)([kmgt]?hz)$/i.exec(text);
  if (camel) return { text, name: camel[1], unit: camel[2] };
  const unit = unitAmongWords(text);
  return { text, name: text, ...(unit && { unit }) };
}

/** Without brackets only these count, so that `c12_re` and `path_a` stay names. */
const isPlainUnit = (text: string) =>
  frequencyExponent(text) !== undefined ||
  powerUnit(text) !== undefined ||
  /^(dbc|deg)$/.test(spell(text)) ||
  (isUnit(text) && !isKnownUnit(text) && !text.includes("_"));

const isUnitWord = (word: string, afterFirst: boolean) =>
  /^(db(mw|w|[mu]?v|fs)?|lin|rad)$/.test(spell(word)) ||
  (afterFirst && /^(k|k?ohm|deg|[munp]?w|[mun]v)$/.test(spell(word)));

/** As in `dBm(out)`, `psd_dBm_Hz_cold`, `ENR_lin` and `phase_rad`. It stays in the name, which says little without it. */
function unitAmongWords(text: string): string | undefined {
  const words = [...text.matchAll(/[^ _/,:([\])-]+/g)];
  const first = words.findIndex(([word], at) => isUnitWord(word, at > 0));
  if (first < 0) return undefined;
  const spans = words
    .slice(first, first + 5)
    .map((last) => text.slice(words[first].index, last.index + last[0].length));
  // What follows "/" or "per" is part of the unit, even if that makes it unknown.
  const divided = spans.find((span) => /(\/|[ _]per[ _]) ?\w+$/i.test(span));
  return spans.slice(1).findLast((span) => powerUnit(span)) ?? divided ?? spans[0];
}

/** A unit that is joined to its name, as in `powerDbm`, `PdBm` and `ENRlin`. */
export const joinedUnit = ({ name }: Label): string | undefined =>
  /(?<=[a-z\d])(db(?:m|w|[mu]?v|fs)?(?:per[kmg]?hz)?|lin(?:ear)?|watts?)$/i.exec(name)?.[1];

const REMARK =
  /\d|^\W*$|cold|hot|^(on|off|pos|neg|plus|minus|[a-d])$|view|write|hold|av(g|er)|rms|mean|meas|cal|typ|raw/i;

/** What stands where a unit would, and is neither a unit nor a usual remark, as in `Power (steps)`. */
export function strangeUnit({ text, name, unit }: Label): string | undefined {
  if (unit !== undefined && text.includes(unit)) return undefined;
  const [, bracketed, trailing] = /[([]([^()[\]]+)[)\]]$|(?: in |\/)(\p{L}+)$/iu.exec(name) ?? [];
  const word = (bracketed ?? trailing)?.trim();
  return word === undefined || (REMARK.test(word) && !/\w\/\w/.test(word)) ? undefined : word;
}

export const isFrequencyName = ({ name }: Label): boolean => FREQUENCY.test(name);

/** By its name or its unit. `b3 at 1 MHz` is not one. */
export const isFrequencyLabel = (label: Label): boolean =>
  isFrequencyName(label) || (frequencyExponent(label.unit) !== undefined && !/\d$/.test(label.name));
