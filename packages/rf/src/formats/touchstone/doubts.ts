import type { Warning } from "../../errors.js";
import { Z0 } from "../../units.js";
import type { Contents } from "./contents.js";
import { impedanceComments, portImpedances } from "./port-impedances.js";

/** A reason to think that the file does not mean what it says. */
export interface Doubt extends Warning {
  /** The option that settles it. Without one, the file must be mended. */
  settledBy?: "reference" | "modes";
}

export function doubtsAbout(contents: Contents): Doubt[] {
  return [optionLine, dataOrder, modesInComments, impedancesInComments, placeholderReference].flatMap((check) => {
    const doubt = check(contents);
    return doubt ? [{ ...doubt, message: `${contents.name}: ${doubt.message}` }] : [];
  });
}

function optionLine({ header }: Contents): Doubt | undefined {
  if (header.options && !header.otherOptionsLine) return undefined;
  const message = header.options
    ? `the option line on line ${header.otherOptionsLine} differs from the first, which counts. Remove the wrong one.`
    : 'there is no option line, so the units and the format are a guess. Add one, such as "# GHz S MA R 50".';
  return { code: "option-line", message };
}

function dataOrder({ header, matrix: { rows, data } }: Contents): Doubt | undefined {
  if (header.version === 1 || rows !== 2 || header.twoPortOrder) return undefined;
  if (data.every((value, at) => at % 8 < 2 || at % 8 > 3 || Math.abs(value - data[at + 2]) < 1e-6)) return undefined;
  const message = 'S21 and S12 could be swapped. Add "[Two-Port Data Order] 21_12" if S21 comes first, or 12_21.';
  return { code: "two-port-order", message };
}

function placeholderReference({ header, options, referenceOhm }: Contents): Doubt | undefined {
  const placeholder = referenceOhm.find((ohm) => ohm === 0 || ohm === 1);
  if (placeholder === undefined || options.parameter !== "S" || header.referenceOhm) return undefined;
  return {
    code: "doubtful-reference",
    settledBy: "reference",
    message:
      `the option line claims a reference of ${placeholder} Ω, which some analyzers write whatever the ports' impedance. ` +
      "State the true one in the recipe, such as `reference: 50 ohm`.",
  };
}

function impedancesInComments(contents: Contents): Doubt | undefined {
  const { referenceOhm, options } = contents;
  if (options.parameter !== "S") return undefined;
  const agrees = ([re, im]: readonly number[], port: number) =>
    Math.hypot(re - referenceOhm[port], im) <= 1e-4 * referenceOhm[port];
  const other = impedanceComments(contents).find((comment) =>
    comment.values.length === 1
      ? !agrees([comment.values[0], 0], 0)
      : !portImpedances(comment, referenceOhm.length)?.every(agrees),
  );
  const unnormalised = () =>
    impedanceComments(contents).length === 0 && contents.comments.find(({ text }) => /not renormali[sz]ed/i.test(text));
  const comment = other ?? unnormalised();
  if (!comment) return undefined;
  return {
    code: "port-impedances-in-comments",
    settledBy: "reference",
    message:
      `the comment on line ${comment.line} says that the ports' impedances are not the file's ${referenceOhm[0]} Ω. ` +
      (other ? "In the recipe, state `reference: comments` if the data are in those impedances, or " : "State ") +
      `\`reference: ${referenceOhm[0]} ohm\` if the data were renormalised to it.`,
  };
}

function modesInComments({ header, comments, referenceOhm }: Contents): Doubt | undefined {
  if (header.modes) return undefined;
  const ports = referenceOhm.length;
  const all = comments
    .slice(0, 2000)
    .map(({ text }) => text)
    .join("\n");
  // A PNA lists the traces on its screen first, and what the file holds after "Measurements:".
  const listed = /Measurements?:\s*<?S[dcs]{0,2}\d/i.exec(all);
  const text = listed ? all.slice(listed.index) : all;
  const names = [...new Set(text.toLowerCase().match(/(?<![a-z])s(dd|dc|cd|cc|ds|sd|cs|sc|ss)_?\d\d/g))];
  const inWords =
    /mixed.?mode|Balanced Topology|Port\[\d+\] *= *(Diff|Comm)/i.test(text) && !/single.?ended/i.test(text);
  const doubtful =
    ports > 2
      ? names.length >= (listed ? 1 : ports) || (inWords && !listed)
      : names.length >= ports * ports && referenceOhm[0] === Z0;
  if (!doubtful) return undefined;
  const remedy =
    ports > 2
      ? `State the order of its rows in the recipe, such as \`modes: "${suggestOrder(names, ports)}"\`, or \`modes: single-ended\`. The file does not say which ports were paired: check that against the set-up.`
      : "State `modes: single-ended` to take its ports as they are, with `reference: 100 ohm` if they are differential.";
  return {
    code: "mixed-mode-in-comments",
    settledBy: "modes",
    message: `the comments describe mixed-mode data, but the file declares single-ended ports. ${remedy}`,
  };
}

/** The first row's names (Sdd11, Sdc11, Sdd12, …) give the columns' modes. Which ports are paired is a guess. */
function suggestOrder(names: string[], ports: number): string {
  const columns = [...new Set(names.map((name) => `${name[2].toUpperCase()}${name.at(-1)}`))];
  if (columns.length !== ports) return ports === 3 ? "S1 D2,3 C2,3" : "D1,2 D3,4 C1,2 C3,4";
  const firstPort = (logical: string) => 1 + columns.filter((column) => column[1] < logical).length;
  return columns
    .map(([kind, logical]) => `${kind}${firstPort(logical)}${kind === "S" ? "" : `,${firstPort(logical) + 1}`}`)
    .join(" ");
}
