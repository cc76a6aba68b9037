import { oneLine, printable } from "./output.js";

const BORDERS = [
  "top",
  "top-mid",
  "top-left",
  "top-right",
  "bottom",
  "bottom-mid",
  "bottom-left",
  "bottom-right",
  "left",
  "left-mid",
  "mid",
  "mid-mid",
  "right",
  "right-mid",
];

/** Borderless, with the first `textColumns` to the left and the rest to the right. */
export async function table(
  head: readonly string[],
  rows: readonly (readonly string[])[],
  textColumns = 0,
): Promise<string> {
  const { default: Table } = await import("cli-table3");
  const made = new Table({
    head: [...head],
    chars: { ...Object.fromEntries(BORDERS.map((name) => [name, ""])), middle: "  " },
    style: { head: [], border: [], "padding-left": 0, "padding-right": 0 },
    colAligns: head.map((_, i) => (i < textColumns ? "left" : "right")),
  });
  for (const row of rows) made.push(row.map(oneLine).map(printable));
  return made.toString().replace(/ +$/gm, "");
}
