import type { Warning } from "../../errors.js";
import { offset, zeros } from "../../math/matrix.js";
import { range } from "../../math/range.js";
import type { Network } from "../../networks/network.js";
import { renormalise } from "../../networks/renormalise.js";
import { Z0 } from "../../units.js";
import { FILE_LIMITS } from "../limits.js";
import { commonFrequencies, seriesOf } from "../tables/series.js";
import { Sheet } from "../tables/sheet.js";
import { toScattering } from "../touchstone/parameters.js";
import { dropRepeats, sortPoints } from "../touchstone/point-order.js";
import { finite, statedReference } from "../touchstone/read.js";
import { type Entry, entriesIn, entryName } from "./entries.js";
import type { NetworkOptions } from "./options.js";

/** The entries with those added that reciprocity gives. The rest of a passive part's are zero. */
function completed(sheet: Sheet, given: Entry[], ports: number[], passive = false): Entry[] {
  const { parameter } = given[0];
  const find = (row: number, col: number) => given.find((entry) => entry.row === row && entry.col === col);
  const missing = ports.flatMap((row) => ports.filter((col) => !find(row, col)).map((col) => ({ row, col })));
  if (missing.length === 0) return given;
  const reached = (port: number) => ports.some((other) => other !== port && (find(port, other) || find(other, port)));
  if (!passive || parameter !== "S" || !ports.every(reached)) {
    const names = missing.slice(0, 12).map(({ row, col }) => entryName(parameter, row, col));
    const rule = "Only a passive part may leave entries out, and it needs a transmission to each port.";
    throw sheet.fault(undefined, `there is no ${names.join(", ")}. ${rule} Export them all.`);
  }
  const mirrored = missing.filter(({ row, col }) => find(col, row));
  const assumed = missing.map(({ row, col }) => {
    const value = find(col, row)
      ? `${entryName("S", col, row)} (reciprocal)`
      : `0 (${row === col ? "matched" : "isolated"})`;
    return `${entryName("S", row, col)} = ${value}`;
  });
  sheet.warn("entries-assumed", `entries are left out of this passive part. Assumed: ${assumed.join(", ")}.`);
  return [...given, ...mirrored.map(({ row, col }) => ({ ...(find(col, row) as Entry), row, col }))];
}

/** A CITI file from a simulator has an array PORTZ[n] for each port. */
function portImpedance(sheet: Sheet, port: number): number | undefined {
  const [re, im] = sheet.columns.filter(({ name }) => name === `PORTZ[${port}]`).map((column) => sheet.numbers(column));
  if (!re || (re[0] > 0 && re.every((ohm, p) => ohm === re[0] && im[p] === 0))) return re?.[0];
  throw sheet.fault(undefined, `PORTZ[${port}] is not one resistance. Renormalise the network, and export it again.`);
}

/** S-, Y- or Z-parameters in the columns of a table, as a single-ended network in 50 Ω. */
export function networkFromTable(
  bytes: Uint8Array,
  options: NetworkOptions,
): { network: Network; warnings: Warning[] } {
  const { name, usedPorts } = options;
  const sheet = new Sheet(bytes, options);
  let given = entriesIn(sheet, options.columns);
  if (given.length === 0) {
    throw sheet.fault(
      undefined,
      'no column names an S-parameter. Head them as in "S21 (dB)" and "S21 (deg)", or choose a reflection\'s two with `columns`.',
    );
  }
  if (!/^single.?ended$/i.test(options.modes ?? "single-ended") || options.reference === "comments") {
    throw sheet.fault(undefined, "`modes` and `reference: comments` are for Touchstone files. Remove them.");
  }
  // A lone S22 is a one-port that was measured on port 2.
  if (given.length === 1 && given[0].row === given[0].col && !usedPorts) given = [{ ...given[0], row: 1, col: 1 }];
  const count = Math.max(...given.flatMap(({ row, col }) => [row, col]));
  if (count > FILE_LIMITS.ports || given.some(({ row, col }) => row * col === 0)) {
    throw sheet.fault(
      undefined,
      `the ports must be numbered from 1 to at most ${FILE_LIMITS.ports}. Mend the heading.`,
    );
  }
  const all = range(1, count + 1);
  const { parameter, column } = given[0];
  const ohm =
    statedReference(options, count) ?? all.map((port) => portImpedance(sheet, port) ?? sheet.impedanceOf(column) ?? Z0);
  // Converting mixes all the ports, so then none may be left open.
  const asWritten = parameter === "S" && ohm.every((value) => value === Z0);
  const needed = asWritten && usedPorts ? all.filter((port) => usedPorts.includes(port)) : all;
  const frequencyHz = commonFrequencies(
    sheet,
    given.map((entry) => seriesOf(sheet, entry.column, entry.re)),
  );
  const matrix = zeros(frequencyHz.length, count);
  for (const { row, col, re, im } of completed(sheet, given, needed, options.passive)) {
    for (const p of frequencyHz.keys()) matrix.data.set([re[p], im[p]], offset(matrix, p, row - 1, col - 1));
  }
  const referenceOhm = all.map(() => Z0);
  const s = parameter === "S" ? renormalise(matrix, ohm, referenceOhm) : toScattering(matrix, parameter, referenceOhm);
  const network = sortPoints(finite({ frequencyHz, s, referenceOhm }, name), name, sheet.warnings);
  return { network: dropRepeats(network, name), warnings: sheet.warnings };
}
