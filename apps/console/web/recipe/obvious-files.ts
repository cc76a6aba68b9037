// Which dropped file is which reading. Two traces in each other's place give a plausible wrong number, so any doubt leaves both out.
import type { MethodView } from "../../src/protocol.js";

const SYNONYMS: [RegExp, string][] = [
  [/^(device|amp|amplifier|lna)$/, "dut"],
  [/^(hybrid|balun)$/, "coupler"],
  [/^rx$/, "receiver"],
  [/^cal$/, "calibration"],
  [/^meas$/, "measurement"],
  [/^out$/, "output"],
  [/^in$/, "input"],
  [/^cross$/, "crossed"],
];
/** They tell that a file is half of a reading, or of something else on the bench. */
const OTHER_PARTS = ["hot", "cold", "on", "off", "plus", "minu", "fixture", "cable", "pad", "tuner", "source", "load"];

/** `Outputs_2.csv` has "output" and "2". */
const wordsOf = (name: string): string[] =>
  (name.replace(/\.\w+$/, "").match(/[A-Z]?[a-z]+|[A-Z]+(?![a-z])|\d+/g) ?? [])
    .map((word) => word.toLowerCase().replace(/(?<!s)s$/, ""))
    .map((word) => SYNONYMS.find(([others]) => others.test(word))?.[1] ?? word);

const isTouchstone = (file: string) => /\.(s\d+p|ts)$/i.test(file);

function isOfKind(file: string, kind: string): boolean {
  if (/\.enr$/i.test(file)) return kind === "temperature";
  return isTouchstone(file) === (kind === "network") && !/\.(ya?ml|json)$/i.test(file);
}

/** By reading. A file must have the reading's kind, and a name that fits it and no other. */
export function obviousFiles({ kinds, needed }: Pick<MethodView, "kinds" | "needed">, files: readonly string[]) {
  const readings = Object.keys(kinds);
  const telling = (reading: string) => wordsOf(reading).filter((word) => word !== "noise");
  function fits(file: string, reading: string): boolean {
    const words = wordsOf(file);
    const wanted = telling(reading);
    if (!isOfKind(file, kinds[reading])) return false;
    if (/\.enr$/i.test(file)) return true;
    const isOther = words.some((word) => OTHER_PARTS.includes(word) && !wanted.includes(word));
    return !isOther && wanted.length > 0 && wanted.every((word) => words.includes(word));
  }
  // An optional network changes the method's reckoning, so only its very name will do.
  const isWanted = (file: string, reading: string) =>
    needed.includes(reading) || kinds[reading] !== "network" || wordsOf(file).join() === wordsOf(reading).join();
  const found: Record<string, string> = {};
  for (const reading of readings) {
    const own = files.filter((file) => fits(file, reading) && isWanted(file, reading));
    if (own.length === 1 && readings.filter((other) => fits(own[0], other)).length === 1) found[reading] = own[0];
  }
  // The only Touchstone file of all is the device's, whatever its name, unless that says otherwise.
  const networks = files.filter(isTouchstone);
  const known = [...OTHER_PARTS, "receiver", "coupler", "input", "output"];
  if (needed.includes("dut") && networks.length === 1 && !wordsOf(networks[0]).some((word) => known.includes(word)))
    found.dut = networks[0];
  return found;
}
