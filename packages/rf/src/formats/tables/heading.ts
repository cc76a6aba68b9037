import { numeral } from "./cells.js";
import { isFrequencyLabel, type Label, parseLabel } from "./labels.js";
import { type Row, SEPARATORS, splitCells, widthOf } from "./rows.js";
import { settingOf } from "./settings.js";
import { isUnit } from "./units.js";

export interface Heading {
  rows: Row[];
  labels: Label[];
}

const bare = (cell: string) => cell.replace(/^[([](.*)[)\]]$/, "$1");
export const isUnitRow = (cells: string[]): boolean =>
  cells.every((cell) => cell === "" || cell === "-" || isUnit(bare(cell)));

/** The column names among the rows above the data, with the units of a row under them. Either may be a comment. */
export function findHeading(above: Row[], separator: string, width: number): Heading | undefined {
  let units: { row: Row; cells: string[] } | undefined;
  let names: Heading | undefined;
  for (let at = above.length - 1; at >= Math.max(0, above.length - 20); at--) {
    const row = above[at];
    if (/^\W*(BEGIN|DATA)\W*$/i.test(row.text)) continue;
    if (settingOf(row) && !row.cells.some((cell) => /^freq/i.test(cell) && !/unit/i.test(cell))) {
      if (row.comment) continue;
      break;
    }
    const cells = headingCells(logicalLine(above, at), separator, width, row.comment);
    if (!units && isUnitRow(cells)) {
      units = { row, cells: cells.map(bare) };
      continue;
    }
    const labels = cells.slice(0, widthOf(cells)).map(parseLabel);
    const frequency = labels.find((label) => isFrequencyLabel(label) && !numeral(label.text));
    const named = cells.some(numeral)
      ? frequency?.unit !== undefined && frequency.name !== ""
      : !row.comment || frequency;
    const adjacent = above.slice(at + 1).every((below) => below.comment || !below.cells.some(numeral));
    if (named && labels.length > 1 && (frequency || (labels.length >= width && adjacent)))
      names = { rows: [row], labels };
    // A remark or a damaged row may stand between the heading and the data.
    if (names || (!row.comment && labels.length > 1 && !cells.some(numeral))) break;
  }
  if (!units) return names;
  const { row, cells } = units;
  const labels = Array.from(
    { length: Math.max(names?.labels.length ?? 0, widthOf(cells), names ? 0 : width) },
    (_, at) => {
      const label = names?.labels[at] ?? { text: "", name: "" };
      return isUnit(cells[at] ?? "") ? { ...label, unit: cells[at] } : label;
    },
  );
  return { rows: [...(names?.rows ?? []), row], labels };
}

/** A quoted name can span lines. */
function logicalLine(rows: Row[], last: number): string {
  let { text } = rows[last];
  for (let at = last - 1; at >= Math.max(0, last - 200) && text.split('"').length % 2 === 0; at--) {
    text = `${rows[at].text}\n${text}`;
  }
  return text.split('"').length % 2 === 0 ? rows[last].text : text;
}

/** Names may hold spaces where spaces separate the data, and a heading in a comment may have its own separator. */
function headingCells(line: string, separator: string, width: number, comment: boolean): string[] {
  const text = comment ? line.replace(/^DATA (?=Freq)/i, "") : line;
  const own = splitCells(text, separator);
  // A receiver's name that has lost its quotes, as in B,1(DB), would shift every column after it.
  const requoted = splitCells(text.replace(/(?<=^|,)([a-z]\w?, ?\d+)(?= ?[([]|,|$)/gi, '"$1"'), separator);
  if (widthOf(own) > width && widthOf(requoted) === width) return requoted;
  if (widthOf(own) === width || (widthOf(own) > 1 && !separator.endsWith(" "))) return own;
  const others = [
    ...SEPARATORS.slice(0, 4).map((other) => splitCells(text, other)),
    text.trim().split(/\s{2,}/),
    text.trim().split(/(?<=[)\]])\s+(?![([])/),
    text.trim().split(/(?<=[ /](?:[kMG]?Hz|dBm?|m?W))\s+/),
    splitCells(text, " "),
  ];
  return others.find((cells) => widthOf(cells) === width) ?? own;
}
