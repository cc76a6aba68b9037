import { InputError, type Warning } from "../../errors.js";
import type { Matrix } from "../../math/matrix.js";
import type { Network } from "../../networks/network.js";
import { renormalise, renormaliseNoise } from "../../networks/renormalise.js";
import { formatHz, Z0 } from "../../units.js";
import type { NetworkOptions } from "../networks/options.js";
import { type FileOptions, fault } from "../source.js";
import { type Contents, readContents } from "./contents.js";
import { doubtsAbout } from "./doubts.js";
import { type Mode, modeName, modeReferences, parseModes, toSingleEnded } from "./modes.js";
import { noiseTable } from "./noise-block.js";
import { toScattering } from "./parameters.js";
import { dropRepeats, sortPoints } from "./point-order.js";
import { fromCommentImpedances } from "./port-impedances.js";

export interface TouchstoneFile extends Network {
  version: 1 | 2;
  warnings: Warning[];
  /** What the rows and columns of `s` are, such as `D1,2`. `referenceOhm` then holds each mode's reference. */
  mixedModeOrder?: string[];
}

/** The file as written, as S-parameters in its own references. Doubts are warnings. */
export function parseTouchstone(bytes: Uint8Array, options: FileOptions): TouchstoneFile {
  const contents = readContents(bytes, options);
  const warnings = doubtsAbout(contents).map(({ code, message }) => ({ code, message }));
  const { network, modes } = interpret(contents, { name: options.name }, warnings);
  return {
    ...sortPoints(finite(network, options.name), options.name, warnings),
    version: contents.header.version,
    warnings,
    ...(modes && { mixedModeOrder: modes.map(modeName) }),
  };
}

/** A Touchstone file as a single-ended network in 50 Ω. A doubt that the options do not settle is an error. */
export function networkFromTouchstone(
  bytes: Uint8Array,
  options: NetworkOptions,
): { network: Network; warnings: Warning[] } {
  const { name } = options;
  const contents = readContents(bytes, options);
  const open = doubtsAbout(contents).filter(({ settledBy }) => !settledBy || options[settledBy] === undefined);
  if (open.length > 0) throw new InputError(open.map(({ message }) => message).join(" "));
  const warnings: Warning[] = [];
  const { network, modes, singleEndedOhm } = interpret(contents, options, warnings);
  const referenceOhm = singleEndedOhm.map(() => Z0);
  let { s } = network;
  if (options.reference === "comments") {
    if (modes || contents.options.parameter !== "S") {
      throw fault(name, undefined, "`reference: comments` is only for single-ended S-parameters. Remove it.");
    }
    s = fromCommentImpedances(contents, s);
  } else s = renormalise(modes ? toSingleEnded(s, modes) : s, singleEndedOhm, referenceOhm);
  const noise = network.noise && { noise: renormaliseNoise(network.noise, Z0) };
  const ready = finite({ frequencyHz: network.frequencyHz, s, referenceOhm, ...noise }, name);
  return { network: dropRepeats(sortPoints(ready, name, warnings), name), warnings };
}

function interpret(contents: Contents, options: NetworkOptions, warnings: Warning[]) {
  const { name, header, frequencyHz, matrix } = contents;
  const { parameter } = contents.options;
  if ((parameter === "H" || parameter === "G") && matrix.rows !== 2) {
    throw fault(name, undefined, `${parameter}-parameters exist only for two-ports. Correct the option line.`);
  }
  const stated = statedReference(options, matrix.rows);
  const singleEndedOhm = stated ?? contents.referenceOhm;
  if (parameter !== "S" && singleEndedOhm.includes(0)) {
    throw fault(name, undefined, "the reference is 0 Ω. Correct R in the option line.");
  }
  const { modes, referenceOhm = singleEndedOhm } = modesOf(contents, options, singleEndedOhm);
  const s = toScattering(matrix, parameter, header.version === 2 ? referenceOhm : undefined);

  // Γopt is referred to the option line's R, also where [Reference] gives the ports other values.
  const noiseOhm = stated && !header.referenceOhm ? stated[0] : contents.options.referenceOhm[0];
  const noise = noiseTable(contents, noiseOhm, warnings, options.rn);
  if (noise && modes) throw fault(name, undefined, "mixed-mode data cannot have a noise block. Remove it.");
  if (noise && noiseOhm !== referenceOhm[0]) {
    const message =
      `${name}: Γopt is taken in the option line's ${noiseOhm} Ω, but some programs mean port 1's ` +
      `${referenceOhm[0]} Ω. If this one did, write "R ${referenceOhm[0]}" in the option line.`;
    warnings.push({ code: "noise-reference", message });
  }
  if (contents.decimalComma) {
    warnings.push({ code: "decimal-comma", message: `${name}: commas were read as decimal marks.` });
  }
  return { network: { frequencyHz, s, referenceOhm, ...(noise && { noise }) }, modes, singleEndedOhm };
}

export function statedReference({ name, reference }: NetworkOptions, ports: number): number[] | undefined {
  if (reference === undefined || reference === "comments") return undefined;
  const values = typeof reference === "number" ? new Array<number>(ports).fill(reference) : [...reference];
  if (values.length === ports && values.every((ohm) => ohm > 0 && ohm < Infinity)) return values;
  throw fault(name, undefined, `\`reference\` needs one positive resistance, or one for each of the ${ports} ports.`);
}

function modesOf(
  { name, header }: Contents,
  options: NetworkOptions,
  singleEndedOhm: number[],
): { modes?: Mode[]; referenceOhm?: number[] } {
  const text = options.modes ?? header.modes?.text;
  if (text === undefined) return {};
  if (/^single.?ended$/i.test(text.trim())) {
    if (!header.modes) return {};
    throw fault(name, header.modes.line, "the file declares mixed-mode data. Remove `modes: single-ended`.");
  }
  const refuse = (problem: string) =>
    options.modes === undefined
      ? fault(name, header.modes?.line, `[Mixed-Mode Order] ${problem}`)
      : fault(name, undefined, `\`modes\` ${problem}`);
  const modes = parseModes(text, singleEndedOhm.length, refuse);
  return { modes, referenceOhm: modeReferences(modes, singleEndedOhm, refuse) };
}

export function finite(network: Network, name: string): Network {
  const point = firstNonFinite(network.s);
  if (point < 0) return network;
  const where = formatHz(network.frequencyHz[point]);
  throw fault(
    name,
    undefined,
    `the data at ${where} give no finite S-parameters. Check the option line and the values.`,
  );
}

function firstNonFinite({ data, rows }: Matrix): number {
  for (let at = 0; at < data.length; at++) if (!Number.isFinite(data[at])) return Math.floor(at / (2 * rows * rows));
  return -1;
}
