import { FILE_LIMITS } from "../limits.js";
import { fault, quote, tooManyPoints } from "../source.js";
import { type OptionLine, ohms, parseOptionLine } from "./option-line.js";
import type { Scanner } from "./scanner.js";

/** What stands before the network data. */
export interface Header {
  version: 1 | 2;
  options?: OptionLine;
  /** The line of a second option line that differs from the first. */
  otherOptionsLine?: number;
  ports?: number;
  points?: number;
  noisePoints?: number;
  referenceOhm?: number[];
  matrix: "full" | "lower" | "upper";
  twoPortOrder?: "12_21" | "21_12";
  modes?: { text: string; line: number };
}

export const startsNumber = (character: string): boolean => /[\d+.-]/.test(character);

/** `[Number of Ports] 4` as `numberofports` and `4`. */
export function keywordOf(text: string): { key: string; value: string } {
  const [, key = "", value = ""] = /^\[([^\]]*)\](.*)$/.exec(text) ?? [];
  return { key: key.toLowerCase().replace(/[\s_-]/g, ""), value: value.trim() };
}

/** Reads up to the first line of network data. */
export function readHeader(scanner: Scanner, name: string): Header {
  const header: Header = { version: 1, matrix: "full" };
  for (let next = scanner.peek(); next !== "" && !startsNumber(next); next = scanner.peek()) {
    const { line } = scanner;
    const text = scanner.text();
    if (next === "#") {
      const options = parseOptionLine(text, name, line);
      header.options ??= options;
      if (JSON.stringify(options) !== JSON.stringify(header.options)) header.otherOptionsLine = line;
    } else if (next === "[") {
      header.version = 2;
      readKeyword(scanner, header, text, (problem) => fault(name, line, problem));
      if ((header.points ?? 0) > FILE_LIMITS.points) throw tooManyPoints(name, line);
    } else {
      throw fault(name, line, `${quote(text)} is not Touchstone. If it is a title or a comment, start it with "!".`);
    }
  }
  return header;
}

function readKeyword(scanner: Scanner, header: Header, text: string, refuse: (problem: string) => Error): void {
  const keyword = keywordOf(text);
  const argument = () => keyword.value || (scanner.peek() && scanner.text());
  const oneOf = <T extends string>(...allowed: T[]): T => {
    const value = argument().toLowerCase() as T;
    if (!allowed.includes(value)) throw refuse(`${quote(text)} must be one of ${allowed.join(", ")}.`);
    return value;
  };
  const count = () => {
    const value = argument();
    if (!/^\d+$/.test(value)) throw refuse(`${quote(text)} needs a whole number.`);
    return Number(value);
  };
  switch (keyword.key) {
    case "version":
      oneOf("2.0", "2.1", "2");
      break;
    case "numberofports":
      header.ports = count();
      break;
    case "numberoffrequencies":
      header.points = count();
      break;
    case "numberofnoisefrequencies":
      header.noisePoints = count();
      break;
    case "matrixformat":
      header.matrix = oneOf("full", "lower", "upper");
      break;
    case "twoportdataorder":
      header.twoPortOrder = oneOf("12_21", "21_12");
      break;
    case "reference": {
      let words = keyword.value.match(/\S+/g) ?? ([] as string[]);
      while (words.length < Math.min(header.ports ?? Infinity, FILE_LIMITS.ports) && startsNumber(scanner.peek())) {
        words = words.concat(scanner.text().split(/\s+/));
      }
      header.referenceOhm = words.map(ohms);
      if (words.length !== (header.ports ?? words.length) || !header.referenceOhm.every((ohm) => ohm > 0)) {
        throw refuse("[Reference] needs one positive resistance for each port.");
      }
      break;
    }
    case "mixedmodeorder":
      header.modes = { text: keyword.value, line: scanner.line };
      while (/[dcs]/i.test(scanner.peek())) header.modes.text += ` ${scanner.text()}`;
      break;
    case "begininformation":
      do {
        if (scanner.peek() === "") throw refuse("[Begin Information] is never closed. Add [End Information].");
      } while (keywordOf(scanner.text()).key !== "endinformation");
      break;
    case "networkdata":
      if (keyword.value) throw refuse("data follow [Network Data] on its line. Start them on the next line.");
      break;
    case "noisedata":
    case "end":
      throw refuse(`no network data come before ${quote(text)}. Export the file again.`);
    default:
      throw refuse(`${quote(text)} is not a keyword of Touchstone 2.1. Correct it, or start the line with "!".`);
  }
}
