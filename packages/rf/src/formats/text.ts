import { FILE_LIMITS } from "./limits.js";
import { type FileOptions, fault } from "./source.js";

const BYTE_ORDER_MARKS = [
  ["\xff\xfe\0\0", "utf-32le"],
  ["\0\0\xfe\xff", "utf-32be"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
  ["\xef\xbb\xbf", "utf-8"],
];

const BINARY_SIGNATURES = [
  ["PK\x03\x04", "a spreadsheet workbook or a ZIP archive. Save the sheet as CSV, or unpack the archive."],
  ["\xd0\xcf\x11\xe0", "an Excel 97 workbook. Save the sheet as .xlsx or CSV."],
  ["MATLAB 5", "a MATLAB file. Write the data as CSV, with `writematrix`."],
  ["MATLAB 7", "a MATLAB file. Write the data as CSV, with `writematrix`."],
  ["\x89HDF", "an HDF5 file. Export the spectrum as CSV."],
  ["\x93NUMPY", "a NumPy array. Write it as text, with `numpy.savetxt`."],
  ["SIMPLE  =", "a FITS file. Export the spectrum as CSV."],
  ["TDSm", "a LabVIEW TDMS file. Export the spectrum as CSV."],
  ["\x89PNG", "a PNG picture. Save the trace's data as CSV, not the screen."],
  ["\xff\xd8\xff", "a JPEG picture. Save the trace's data as CSV, not the screen."],
  ["\x1f\x8b", "compressed with gzip. Unpack it."],
  ["%PDF-", "a PDF document. Export the data as text."],
  ["{\\rtf", "a rich-text document. Save it as plain text."],
];

/** Text in any encoding, without its byte-order mark. Bytes that are not UTF-8, 16 or 32 are read as Windows-1252. */
export function decodeText(bytes: Uint8Array, options: FileOptions): string {
  const decoded = decode(bytes, encodingOf(bytes, options, FILE_LIMITS.textBytes), options);
  // Some analyzers leave a zero byte after a field.
  const text = decoded.replace(/(?<!\0)\0(?!\0)(?=[\s,;]|$)|(?<=^|\n)\0(?!\0)/g, "");
  refuseControls(text, options);
  // DOS programs end a file with Ctrl-Z.
  const end = text.indexOf("\x1a", text.length - 3);
  return (end < 0 ? text : text.slice(0, end)).replace(/^\uFEFF+/, "");
}

/** The file with ASCII characters as single bytes. It is copied only if it is in UTF-16 or UTF-32. */
export function asciiCompatible(bytes: Uint8Array, options: FileOptions): Uint8Array {
  const encoding = encodingOf(bytes, options, FILE_LIMITS.bytes);
  if (/^utf-(16|32)/.test(encoding ?? "")) return new TextEncoder().encode(decodeText(bytes, options));
  refuseControls(String.fromCharCode(...bytes.subarray(0, 1024)).replace(/!.*/g, ""), options);
  let start = 0;
  while (bytes[start] === 0xef && bytes[start + 1] === 0xbb && bytes[start + 2] === 0xbf) start += 3;
  return new Uint8Array(bytes.buffer, bytes.byteOffset + start, bytes.length - start);
}

function encodingOf(bytes: Uint8Array, { name, encoding }: FileOptions, limit: number): string | undefined {
  if (bytes.length > limit) {
    throw fault(name, undefined, `the file is larger than the limit of ${limit / 2 ** 20} MiB. Export fewer points.`);
  }
  const head = String.fromCharCode(...bytes.subarray(0, 16));
  const binary = BINARY_SIGNATURES.find(([signature]) => head.startsWith(signature));
  if (binary) throw fault(name, undefined, `this is ${binary[1]}`);
  const marked = BYTE_ORDER_MARKS.find(([mark]) => head.startsWith(mark));
  if (marked) return marked[1];
  if (encoding === undefined) return wideEncoding(bytes.subarray(0, 4096));
  try {
    return new TextDecoder(encoding.replace(/^latin-/i, "latin").replace(/^cp932$/i, "shift_jis")).encoding;
  } catch {
    throw fault(name, undefined, `\`encoding: ${encoding}\` is unknown. Use a name such as utf-8 or windows-1252.`);
  }
}

/** Mostly-ASCII text in a wide encoding has its zero bytes at fixed places. */
function wideEncoding(sample: Uint8Array): string | undefined {
  const zeros = [0, 0, 0, 0];
  for (let at = 0; at < sample.length; at++) if (sample[at] === 0) zeros[at % 4]++;
  const pattern = zeros.map((count) => (count > sample.length / 8 ? "0" : "x")).join("");
  return { x0x0: "utf-16le", "0x0x": "utf-16be", x000: "utf-32le", "000x": "utf-32be" }[pattern];
}

function decode(bytes: Uint8Array, encoding: string | undefined, { name }: FileOptions): string {
  try {
    if (encoding?.startsWith("utf-32")) return decodeUtf32(bytes, encoding === "utf-32le");
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Streaming avoids a short cut in some Node versions that decodes Windows-1252 as Latin-1.
    if (encoding === undefined) return new TextDecoder("windows-1252").decode(bytes, { stream: true });
    throw fault(name, undefined, `the file is not valid ${encoding}. Save it again as UTF-8, or correct \`encoding\`.`);
  }
}

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at < bytes.length; at += 4) text += String.fromCodePoint(view.getUint32(at, littleEndian));
  return text;
}

function refuseControls(text: string, { name }: FileOptions): void {
  // biome-ignore lint/suspicious/noControlCharactersInRegex: these are what marks a file as binary
  if (/[\x00-\x08\x0e-\x19]/.test(text)) {
    throw fault(name, undefined, "this is binary or damaged, not text. Export the data again as text (ASCII or CSV).");
  }
}
