// CITIfile: `VAR FREQ MAG n` and a `DATA name format` for each array, then the frequencies, then each array's pairs.
import { FILE_LIMITS } from "../limits.js";
import { fault, quote, tooManyPoints } from "../source.js";
import { linesOf, numberIn } from "./lines.js";

export const isCiti = (head: string): boolean => /^[ \t"]*CITIFILE\b/im.test(head);

/** The units of an array's two columns, by its format. */
const FORMATS = new Map([
  ["RI", ["re", "im"]],
  ["MA", ["mag", "deg"]],
  ["MAGANGLE", ["mag", "deg"]],
  ["DB", ["dB", "deg"]],
  ["DBANGLE", ["dB", "deg"]],
]);

interface Package {
  points?: number;
  headings: string[][];
  frequencyHz: number[];
  arrays: number[][][];
}

function numbersIn(line: string): number[] {
  const decimalCommas = /[;\t|]|, /.test(line) && !line.includes(".");
  const plain = decimalCommas ? line.replace(/(?<=\d),(?=\d)/g, ".") : line;
  return plain.split(/[\s,;|]+/).map(numberIn);
}

function readPackage(text: string, name: string): Package {
  const found: Package = { headings: [], frequencyHz: [], arrays: [] };
  let within: "frequencies" | "array" | undefined;
  for (const [index, line] of linesOf(text).entries()) {
    const refuse = (problem: string) => fault(name, index + 1, problem);
    const [keyword, ...words] = line.toUpperCase().split(/[\s;|]+/);
    if (line === "" || /^([#!]|COMMENT)/.test(keyword)) continue;
    if (keyword === "END" || keyword === "VAR_LIST_END") within = undefined;
    else if (within) {
      const numbers = numbersIn(within === "frequencies" ? line.replace(",", ".") : line);
      if (numbers.length !== (within === "array" ? 2 : 1) || !numbers.every(Number.isFinite)) {
        throw refuse(`${quote(line)} is not ${within === "array" ? "two numbers" : "a frequency"}. Export it again.`);
      }
      if (within === "array") found.arrays.at(-1)?.push(numbers);
      else found.frequencyHz.push(numbers[0]);
    } else if (keyword === "VAR") {
      if (found.points !== undefined || !words[0]?.startsWith("FREQ")) {
        throw refuse("this CITI file holds more than one sweep of frequency. Export one sweep a file.");
      }
      found.points = Number(words[2]);
    } else if (keyword === "DATA") {
      const units = FORMATS.get(words.at(-1) ?? "");
      if (!units) throw refuse(`${quote(line)} is in a CITI format that is not read. Export it as RI or MAGANGLE.`);
      found.headings.push(units.map((unit) => `${words.slice(0, -1).join(",")} (${unit})`));
    } else if (keyword === "SEG") {
      const [start, stop, count] = words.map((word) => numberIn(word.replace(",", ".")));
      if (found.frequencyHz.length + count > FILE_LIMITS.points) throw tooManyPoints(name, index + 1);
      for (let p = 0; p < count; p++) found.frequencyHz.push(start + ((stop - start) * p) / Math.max(1, count - 1));
    } else if (keyword === "VAR_LIST_BEGIN") within = "frequencies";
    else if (keyword === "BEGIN") {
      within = "array";
      found.arrays.push([]);
    }
  }
  if (within) throw fault(name, undefined, "BEGIN has no END, so the file was cut short. Export it again.");
  return found;
}

export function fromCiti(text: string, name: string): string {
  const { points, headings, frequencyHz, arrays } = readPackage(text, name);
  if (frequencyHz.length === 0) {
    throw fault(name, undefined, "this CITI file lists no frequencies. Export the network as Touchstone.");
  }
  if (arrays.length !== headings.length || [frequencyHz, ...arrays].some(({ length }) => length !== points)) {
    const problem = "this CITI file does not hold the arrays and points that its VAR and DATA lines announce.";
    throw fault(name, undefined, `${problem} Export it again.`);
  }
  const rows = frequencyHz.map((hertz, p) => [hertz, ...arrays.flatMap((array) => array[p])].join("\t"));
  return [["Frequency (Hz)", ...headings.flat()].join("\t"), ...rows].join("\n");
}
