/** One column a key. A number that is not finite is an empty cell, and text never becomes a spreadsheet formula. */
export function writeCsv(columns: Record<string, ArrayLike<number | string>>): string {
  const values = Object.values(columns);
  const rows = values[0]?.length ?? 0;
  if (values.some((column) => column.length !== rows)) throw new RangeError("CSV columns must have the same length");
  const lines = [Object.keys(columns).map(cell).join(",")];
  for (let row = 0; row < rows; row++) lines.push(values.map((column) => cell(column[row])).join(","));
  return `${lines.join("\n")}\n`;
}

/** A spreadsheet set to another separator starts a cell after a semicolon, a tab or a line break too, quoted or not. */
function cell(value: number | string): string {
  if (typeof value !== "string") return Number.isFinite(value) ? String(value) : "";
  const text = value.replace(/(^|[;\t\r\n])(?=[ "]*[=+\-@＝＋－＠])/g, "$1'");
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
