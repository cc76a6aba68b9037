import { InstrumentError } from "@noisewave/core";

/** Makes an instrument's text short and harmless enough for a message. */
export function printable(text: string, most = 200): string {
  const shown = text.slice(0, most).replace(/[^ -~]/g, "?");
  return text.length > most ? `${shown}…` : shown;
}

/**
 * A SCPI string parameter. Use it for all text from a recipe, a bench file or an instrument. It refuses a line end and a
 * semicolon, so the text cannot start a command even on an instrument that splits its input before it looks at quotes.
 */
export function quote(text: string): string {
  if (/[^ -~]|;/.test(text)) {
    const message = `"${printable(text)}" cannot be sent to an instrument: use printable ASCII without semicolons`;
    throw new InstrumentError(message, { retry: false });
  }
  return `'${text.replaceAll("'", "''")}'`;
}
