// Which of a table's columns are the source, the noise and its scatter.
import { InputError, type Table } from "@noisewave/rf";

export type Column = Table["columns"][number];

export interface Choice {
  file: string;
  gamma?: "polar" | "rectangular";
  columns?: string[];
}

export interface Layout {
  polar: boolean;
  first: Column;
  second: Column;
  noise: Column;
  scatter?: Column;
}

export const word = (...words: string[]): RegExp => new RegExp(`(^| )(${words.join("|")})( |$)`);

/** A column's name and unit as lower-case words: `gammaRe` is `gamma re`, and `|Γ|` is `| γ |`. */
export const wordsOf = ({ name, unit = "" }: Column): string =>
  `${name.replace(/(\p{Ll}|Γ)(\p{Lu})/gu, "$1 $2")} ${unit}`
    .replace(/[|∠°%]/g, " $& ")
    .replace(/[^\p{L}|∠°%]+/gu, " ")
    .toLowerCase()
    .replace(/ ?d b\b/, " db")
    .trim();

export const NOISE_TEMPERATURE = word("te", "tn", "teff", "noise temp(erature)?");

/** The first that fits a column counts. */
const MEANINGS = {
  scatter: word("scatter", "sigma", "σ", "std", "stdev", "uncertainty"),
  nf: word("nf(db|lin(ear)?)?", "noise ?(figure|factor)"),
  temperature: NOISE_TEMPERATURE,
  angle: word("ang", "angle", "phase", "arg", "deg(rees?)?", "rad(ians?)?", "∠", "°"),
  magnitude: word("mag", "magnitude", "abs", "\\|"),
  re: word("re", "real", "resistance", "conductance", "rs? k?(ohms?|ω)", "gs? [mµμu]?s"),
  im: word("im", "imag", "imaginary", "reactance", "susceptance", "xs? k?(ohms?|ω)", "bs? [mµμu]?s"),
};
type Meaning = keyof typeof MEANINGS;

const meaningOf = (column: Column) =>
  (Object.keys(MEANINGS) as Meaning[]).find((meaning) => MEANINGS[meaning].test(wordsOf(column)));

function named(all: Column[], wanted: string, file: string): Column {
  const fold = (text: string) => text.toLowerCase().replace(/[\s_()[\]]/g, "");
  const found =
    all.find(({ name }) => name === wanted) ??
    all.find(({ name, unit = "" }) => [name, name + unit].map(fold).includes(fold(wanted)));
  if (found) return found;
  throw new InputError(`${file} has no column "${wanted}". It has ${all.map(({ name }) => name).join(", ")}.`);
}

export function layoutOf({ columns: all }: Table, { file, gamma, columns: names }: Choice): Layout {
  const pool = names?.map((name) => named(all, name, file)) ?? all;
  const only = (meaning: Meaning, among = pool) => {
    const found = among.filter((column) => meaningOf(column) === meaning);
    return found.length === 1 ? found[0] : undefined;
  };
  const scatter = only("scatter", all);
  const noise = names ? pool[2] : (only("nf") ?? only("temperature"));
  for (const form of gamma ? [gamma] : ["polar", "rectangular"]) {
    const polar = form === "polar";
    const first = only(polar ? "magnitude" : "re");
    const second = only(polar ? "angle" : "im");
    if (first && second && noise) return { polar, first, second, noise, scatter };
  }
  if (gamma && pool.length === 3)
    return { polar: gamma === "polar", first: pool[0], second: pool[1], noise: pool[2], scatter };
  throw new InputError(
    `${file}: its columns (${all.map(({ name }) => name).join(", ")}) do not show Γ and one noise figure. Head them "Magnitude", "Angle (deg)" and "NF (dB)", or "Re", "Im" and "NF (dB)"; or give \`gamma: polar\` or \`rectangular\`, with \`columns\` as three names if there are more.`,
  );
}
