/** A file's lines, without the quotes and the empty cells that a spreadsheet adds. */
export const linesOf = (text: string): string[] =>
  text.split(/\r\r?\n|[\n\r]/).map((line) =>
    line
      .replaceAll('"', "")
      .replace(/(?<![\s,;|])[\s,;|]+$/, "")
      .trim(),
  );

/** The cells of a line that an instrument wrote. Beside another separator, a comma is a decimal mark. */
export function fieldsOf(line: string): string[] {
  const separator = [/[;\t|]/, /,\s/, /,/].find((pattern) => pattern.test(line)) ?? /\s+/;
  return line.split(separator).map((field) => field.trim().replace(/(?<=\d),(?=\d)/, "."));
}

/** NaN for a blank, unlike `Number`. */
export const numberIn = (field: string | undefined): number => (field ? Number(field) : Number.NaN);
