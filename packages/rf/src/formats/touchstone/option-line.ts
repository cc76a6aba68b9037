import { fault, hertzExponent, quote } from "../source.js";

export type Parameter = "S" | "Y" | "Z" | "H" | "G";

export interface OptionLine {
  /** The frequency unit's power of ten. */
  exponent: number;
  parameter: Parameter;
  format: "MA" | "DB" | "RI";
  /** One for all ports, or one a port. */
  referenceOhm: number[];
}

export const DEFAULT_OPTIONS: OptionLine = { exponent: 9, parameter: "S", format: "MA", referenceOhm: [50] };

/** A resistance as option lines and [Reference] write it, or NaN. */
export function ohms(word: string): number {
  const text = word.replace(/(?<=\d),(?=\d)/, ".").replace(/^\(|(ohms?|[,;]|[+-]0(\.0*)?j\)?)$/gi, "");
  return /^\+?[\d.]+(e[+-]?\d{1,2})?$/i.test(text) ? Number(text) : Number.NaN;
}

/** `# GHz S MA R 50`, in any order and letter case, with any part left out. */
export function parseOptionLine(text: string, name: string, line: number): OptionLine {
  const found: Partial<OptionLine> = {};
  const refuse = (problem: string) =>
    fault(name, line, `the option line ${problem}. Write it like "# GHz S MA R 50", and start comments with "!".`);
  const set = <K extends keyof OptionLine>(key: K, value: OptionLine[K]) => {
    if (key in found && String(found[key]) !== String(value)) throw refuse("contradicts itself");
    found[key] = value;
  };
  const words = text
    .slice(1)
    .toUpperCase()
    .replace(/\bR=?(?=\d)/, "R ")
    .split(/(?:[\s;]|,(?!\d))+/)
    .filter((word) => word !== "" && !/^OHMS?$/.test(word));
  for (let at = 0; at < words.length; at++) {
    const word = words[at];
    const exponent = hertzExponent(word);
    if (exponent !== undefined) set("exponent", exponent);
    else if (/^[SYZHG]$/.test(word)) set("parameter", word as Parameter);
    else if (word === "MA" || word === "DB" || word === "RI") set("format", word);
    else if (word === "R") {
      const values: number[] = [];
      while (ohms(words[at + 1] ?? "") >= 0) values.push(ohms(words[++at]));
      // scikit-rf ends the line with a bare R when it writes the impedances as comments.
      if (values.length > 0) set("referenceOhm", values);
      else if (at + 1 < words.length) throw refuse("needs a real resistance after R");
    } else throw refuse(`has the unknown word ${quote(word)}`);
  }
  return { ...DEFAULT_OPTIONS, ...found };
}
