// An Anritsu Spectrum Master's `.spa` or `.csv`: for each trace a block of `KEY=value`, and one of `P_0=level , frequency MHz`.
import { fault, quote } from "../source.js";
import { linesOf } from "./lines.js";

export const isAnritsu = (head: string): boolean => /^\W*(<ANRITSU>|Begin TRACE \w (Setup|Data))/im.test(head);

const NUMBER = String.raw`[+-]?\d+(?:[.,]\d+)?(?:e[+-]?\d+)?`;
const POINT = new RegExp(String.raw`^P_\d+[\s=,;|]+(${NUMBER})[\s,;|]+(${NUMBER})[\s,;|]*([kmg]?hz)$`, "i");
const SETTING = new RegExp(String.raw`^(\w+)[\s=,;|]+(${NUMBER})`, "i");

/** The keys whose meaning is known, as other analyzers write them. The rest are codes. */
const SETTINGS = new Map<string, (value: number) => string>([
  ["RBW", (megahertz) => `RBW: ${megahertz} MHz`],
  ["INPUT_ATTEN", (db) => `Attenuation: ${db} dB`],
  ["REFERENCE_LEVEL_OFFSET", (db) => `Level offset: ${db} dB`],
  ["PREAMP_SET", (state) => `Preamplifier: ${state}`],
  ["UNITS", (code) => `Y unit: ${code === 0 ? "dBm" : `code ${code}`}`],
]);

export function fromAnritsu(text: string, name: string): string {
  const setups = new Map<string, string[]>();
  const table: string[] = [];
  let setup: string[] | undefined;
  let inData = false;
  for (const [index, line] of linesOf(text).entries()) {
    const [, letter, part] = /^\W*BEGIN TRACE (\w) (SETUP|DATA)/.exec(line.toUpperCase()) ?? [];
    if (part === "SETUP") {
      setup = [];
      setups.set(letter, setup);
    } else if (part === "DATA") {
      inData = true;
      const settings = (setups.get(letter) ?? []).map((setting) => `# ${setting}`);
      table.push(`# Trace ${table.length + 1}`, ...settings, `Frequency\tTrace ${letter}`);
    } else if (/^\W*(Setup|Data) Done/i.test(line)) {
      setup = undefined;
      inData = false;
    } else if (inData && line !== "") {
      const [, level, frequency, unit] = POINT.exec(line) ?? [];
      if (!unit) throw fault(name, index + 1, `${quote(line)} is no point of an Anritsu trace. Export it again.`);
      table.push(`${Number(frequency.replace(",", ".")).toExponential()} ${unit}\t${level}`);
    } else {
      const [, key = "", value = ""] = SETTING.exec(line) ?? [];
      const known = SETTINGS.get(key.toUpperCase());
      if (known) setup?.push(known(Number(value.replace(",", "."))));
    }
  }
  if (inData) throw fault(name, undefined, "this Anritsu trace has no end, so it was cut short. Export it again.");
  if (table.length === 0) {
    throw fault(name, undefined, "this Anritsu file holds no spectrum. Save a trace as .spa, or a network as .s2p.");
  }
  return table.join("\n");
}
