// A Tektronix RSA: after `[Trace]` come `Trace 1,,dBm`, `NumberPoints`, `XStart` and `XStop`, then `level,frequency`.
import { fault, hertzExponent, quote } from "../source.js";
import { type Row, readRows, widthOf } from "../tables/rows.js";
import { isUnit } from "../tables/units.js";
import { numberIn } from "./lines.js";

export const isTektronix = (head: string): boolean => /^\W*\[Traces?\]/im.test(head) && /^\W*XStart\b/im.test(head);

const valueIn = (cell: string | undefined) => numberIn(cell?.replace(",", "."));
const startsWithNumber = ({ cells }: Row) => /^([+-]?[\d.]|-?inf|nan)/i.test(cells[0]);

/** Writes the trace's rows over their own lines, so that messages keep the file's line numbers. */
function rewriteTrace([opening, title, ...rows]: Row[], lines: string[], name: string): void {
  const setting = (key: RegExp) => rows.find(({ cells }) => key.test(cells[0]))?.cells ?? [];
  const [, start, xUnit = "Hz"] = setting(/^XStart$/i);
  const first = valueIn(start);
  const last = valueIn(setting(/^XStop$/i)[1]);
  const points = valueIn(setting(/^NumberPoints$/i)[1]);
  const data = rows.filter(startsWithNumber);
  if (hertzExponent(xUnit) === undefined) {
    throw fault(name, opening.line, `this Tektronix trace runs over ${quote(xUnit)}. Export a spectrum.`);
  }
  if (data.length !== points || !(last >= first)) {
    const problem = `this Tektronix trace has ${data.length} points, which does not fit its NumberPoints, XStart and XStop.`;
    throw fault(name, opening.line, `${problem} Export the file again.`);
  }
  const step = points > 1 ? (last - first) / (points - 1) : 0;
  const alone = widthOf(data[0].cells) === 1;
  const frequencyAt = [1, 0].find((at) => Math.abs(valueIn(data[0].cells[at]) - first) <= step / 2);
  if (!alone && frequencyAt === undefined) {
    throw fault(name, data[0].line, "no column of this Tektronix trace starts at its XStart. Export the file again.");
  }
  const unit = title.cells.slice(1).find(isUnit);
  lines[opening.line - 1] = `# Values: ${points}`;
  lines[data[0].line - 2] = `Frequency (${xUnit})\t${title.cells[0]}${unit ? ` (${unit})` : ""}`;
  lines[title.line - 1] = "";
  for (const [p, { line, cells }] of data.entries()) {
    const frequency = alone ? first + p * step : valueIn(cells[frequencyAt as number]);
    lines[line - 1] = `${frequency}\t${cells[alone || frequencyAt === 1 ? 0 : 1]}`;
  }
}

export function fromTektronix(text: string, name: string): string {
  const { rows } = readRows(text, name, false);
  const lines: string[] = [];
  for (const row of rows) lines[row.line - 1] = `# ${row.text}`;
  const openings = [...rows.keys()].filter((at) => /^\[Trace\]$/i.test(rows[at].cells[0]));
  for (const start of openings) {
    const end = rows.findIndex((row, at) => at > start && row.cells[0].startsWith("["));
    rewriteTrace(rows.slice(start, end < 0 ? undefined : end), lines, name);
  }
  return lines.join("\n");
}
