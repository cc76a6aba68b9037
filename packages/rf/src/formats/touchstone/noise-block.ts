import type { Warning } from "../../errors.js";
import type { NoiseTable } from "../../networks/network.js";
import { formatHz, fromDb } from "../../units.js";
import { ascendingOrder, fault, select } from "../source.js";
import type { Contents } from "./contents.js";

const SAYS_OHMS = /\bR_?n[\s_([/,]*(in )?(ohm|[ΩΩ]|Î©)/i;
const SAYS_NORMALISED = /\bR_?n ?\/ ?(50|Z[0o]|R)\b|\bR_?n[\s_([,]*(is )?norm|normali[sz]ed (R_?n|noise res)/i;

function warnOfRn({ name, header, comments }: Contents, referenceOhm: number, warnings: Warning[]): void {
  const normalised = header.version === 1;
  const comment = comments.find(({ text }) => (normalised ? SAYS_OHMS : SAYS_NORMALISED).test(text));
  if (!comment) return;
  const [said, taken] = normalised ? ["in ohms", "normalised"] : ["normalised", "in ohms"];
  const message =
    `${name}: the comment on line ${comment.line} says that Rn is ${said}, but Touchstone ${header.version} has it ` +
    `${taken}, and so it was read. That is a factor of ${referenceOhm}: state \`rn: ohms\` or \`rn: normalised\` in the recipe.`;
  warnings.push({ code: "rn-unit", message });
}

/** Γopt is magnitude and angle whatever the format. Rn is normalised in version 1, and in ohms in version 2. */
export function noiseTable(
  contents: Contents,
  referenceOhm: number,
  warnings: Warning[],
  rnForm?: "ohms" | "normalised",
): NoiseTable | undefined {
  const { name, header, noise } = contents;
  if (noise.frequencyHz.length === 0) return undefined;
  if (!rnForm) warnOfRn(contents, referenceOhm, warnings);
  const normalised = rnForm ? rnForm === "normalised" : header.version === 1;
  const sorted = ascendingOrder(noise.frequencyHz);
  const record = (index: number) => noise.values.subarray(4 * index, 4 * index + 4);
  const order = sorted.filter((index, at) => {
    if (at === 0 || noise.frequencyHz[index] !== noise.frequencyHz[sorted[at - 1]]) return true;
    if (record(index).join() === record(sorted[at - 1]).join()) return false;
    throw fault(name, undefined, `two noise records differ at ${formatHz(noise.frequencyHz[index])}. Remove one.`);
  });
  const column = (value: (record: Float64Array) => number) => Float64Array.from(order, (index) => value(record(index)));
  const unphysical = order.find((index) => {
    const [nfMinDb, magnitude, , rn] = record(index);
    return nfMinDb < 0 || Math.abs(magnitude) > 1 || rn < 0;
  });
  if (unphysical !== undefined) {
    const where = formatHz(noise.frequencyHz[unphysical]);
    const message = `${name}: at ${where}, NFmin is below 0 dB, |Γopt| above 1 or Rn negative. Check the noise block.`;
    warnings.push({ code: "unphysical-noise-parameters", message });
  }
  const table = {
    frequencyHz: select(noise.frequencyHz, order),
    fMin: column(([nfMinDb]) => fromDb(nfMinDb)),
    gammaOptRe: column(([, magnitude, degrees]) => magnitude * Math.cos((degrees * Math.PI) / 180)),
    gammaOptIm: column(([, magnitude, degrees]) => magnitude * Math.sin((degrees * Math.PI) / 180)),
    rnOhm: column(([, , , rn]) => (normalised ? rn * referenceOhm : rn)),
    referenceOhm,
  };
  if (table.fMin.every((factor) => factor > 0 && factor < Infinity)) return table;
  throw fault(name, undefined, "the noise block has an impossible NFmin. Write it in dB, after the frequency.");
}
