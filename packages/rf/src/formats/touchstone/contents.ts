import type { Matrix } from "../../math/matrix.js";
import { type FileOptions, fault, quote } from "../source.js";
import { asciiCompatible } from "../text.js";
import { type Header, readHeader } from "./header.js";
import { DEFAULT_OPTIONS, type OptionLine } from "./option-line.js";
import { countPorts } from "./port-count.js";
import { type Records, readRecords, takeKeyword } from "./records.js";
import { type Comment, Scanner } from "./scanner.js";

/** A Touchstone file taken apart, in its own order, parameters and normalisation. */
export interface Contents {
  name: string;
  header: Header;
  options: OptionLine;
  frequencyHz: Float64Array;
  matrix: Matrix;
  /** One for each single-ended port. */
  referenceOhm: number[];
  noise: Records;
  comments: Comment[];
  decimalComma: boolean;
}

export function readContents(bytes: Uint8Array, file: FileOptions): Contents {
  const { name } = file;
  const scanner = new Scanner(asciiCompatible(bytes, file));
  const header = readHeader(scanner, name);
  if (scanner.peek() === "") throw fault(name, undefined, "the file holds no network data. Export it again.");
  const decimalComma = hasDecimalComma(scanner.fork());
  if (decimalComma) scanner.mark = ",".charCodeAt(0);
  const options = header.options ?? DEFAULT_OPTIONS;
  const { ports, remedy } = countPorts(scanner, header, name);

  const length = header.matrix === "full" ? 2 * ports * ports : ports * (ports + 1);
  const noiseMayFollow = ports === 2 && header.matrix === "full";
  const network = readRecords(scanner, {
    name,
    options,
    length,
    remedy,
    noiseMayFollow,
    kind: `a ${ports}-port record`,
  });
  if (takeKeyword(scanner, "noisedata") && ports !== 2) {
    throw fault(name, scanner.line, `only a two-port can have noise data, and this is a ${ports}-port. Remove them.`);
  }
  const noise = readRecords(scanner, {
    name,
    options,
    length: 4,
    kind: "a noise record",
    remedy: "Write frequency, NFmin, the magnitude and angle of Γopt, and Rn.",
  });
  if (!takeKeyword(scanner, "end") && scanner.peek() !== "") {
    throw fault(name, scanner.line, `${quote(scanner.text())} stands after the data. Move it before [Network Data].`);
  }
  checkCount(name, "[Number of Frequencies]", header.points, network);
  checkCount(name, "[Number of Noise Frequencies]", header.noisePoints, noise);

  const stated = header.referenceOhm ?? options.referenceOhm;
  if (stated.length !== 1 && stated.length !== ports) {
    throw fault(name, undefined, `${stated.length} references are given for ${ports} ports. Give one a port.`);
  }
  if (options.format !== "RI") toRectangular(network.values, options.format);
  const { frequencyHz } = network;
  const data = arrange(network, ports, header);
  const matrix = { points: frequencyHz.length, rows: ports, cols: ports, data };
  const referenceOhm = Array.from({ length: ports }, (_, port) => stated[port] ?? stated[0]);
  return { name, header, options, frequencyHz, matrix, referenceOhm, noise, comments: scanner.comments, decimalComma };
}

/** Commas are decimal marks where the data have no point, and something else separates the values. */
function hasDecimalComma(ahead: Scanner): boolean {
  const lines: string[] = [];
  while (lines.length < 200 && !["", "[", "#"].includes(ahead.peek())) lines.push(ahead.text().slice(0, 4096));
  const sample = lines.join("\n");
  return /\d,\d/.test(sample) && /\d[ \t;]+[\d+-]/.test(sample) && !sample.includes(".");
}

function checkCount(name: string, keyword: string, stated: number | undefined, { frequencyHz }: Records): void {
  if (stated === undefined || stated === frequencyHz.length) return;
  const problem = `${keyword} is ${stated}, but the file holds ${frequencyHz.length}.`;
  throw fault(name, undefined, `${problem} Export it again if it was cut short, or correct the number.`);
}

function toRectangular(pairs: Float64Array, format: "MA" | "DB"): void {
  for (let at = 0; at < pairs.length; at += 2) {
    const magnitude = format === "DB" ? Math.exp(pairs[at] * (Math.LN10 / 20)) : pairs[at];
    const angle = pairs[at + 1] * (Math.PI / 180);
    pairs[at] = magnitude * Math.cos(angle);
    pairs[at + 1] = magnitude * Math.sin(angle);
  }
}

/** Whole matrices, row by row. A two-port is written column by column unless it says 12_21. */
function arrange({ values, frequencyHz }: Records, ports: number, { matrix, twoPortOrder }: Header): Float64Array {
  const transposed = ports === 2 && twoPortOrder !== "12_21";
  if (matrix === "full" && !transposed) return values;
  const data = new Float64Array(frequencyHz.length * ports * ports * 2);
  for (let base = 0, from = 0; base < data.length; base += ports * ports * 2) {
    for (let row = 0; row < ports; row++) {
      const end = matrix === "lower" ? row + 1 : ports;
      for (let col = matrix === "upper" ? row : 0; col < end; col++, from += 2) {
        for (let part = 0; part < 2; part++) {
          data[base + 2 * (col * ports + row) + part] = values[from + part];
          if (matrix !== "full") data[base + 2 * (row * ports + col) + part] = values[from + part];
        }
      }
    }
  }
  return data;
}
