import { ScpiError } from "./errors.js";

export interface Unit {
  /** From the root, in capitals, with no leading colon and no question mark. */
  header: string;
  query: boolean;
  parameters: string[];
}

const HEADER = /^(\*[A-Z]+|:?[A-Z][A-Z0-9]*(?::[A-Z][A-Z0-9]*)*)(\?)?(?:\s|$)/i;
const LONGEST_HEADER = 200;

function* splitOutsideQuotes(text: string, separator: string): Generator<string> {
  let [start, quote] = [0, ""];
  for (let at = 0; at < text.length; at++) {
    const letter = text[at];
    if (quote) quote = letter === quote ? "" : quote;
    else if (letter === "'" || letter === '"') quote = letter;
    else if (letter === separator) {
      yield text.slice(start, at).trim();
      start = at + 1;
    }
  }
  if (quote) throw new ScpiError(-151);
  yield text.slice(start).trim();
}

/** The commands of one message. After `;` a header goes on from the branch of the one before, unless it starts with `:` or `*`. */
export function* parseMessage(message: string): Generator<Unit> {
  let branch = "";
  for (const text of splitOutsideQuotes(message, ";")) {
    if (text === "") continue;
    const match = HEADER.exec(text.slice(0, LONGEST_HEADER));
    if (!match) throw new ScpiError(-102, text.slice(0, 60));
    let header = match[1].toUpperCase();
    if (header[0] !== "*") {
      header = header[0] === ":" ? header.slice(1) : branch + header;
      branch = header.slice(0, header.lastIndexOf(":") + 1);
    }
    const rest = text.slice(match[0].length).trim();
    yield { header, query: match[2] === "?", parameters: rest === "" ? [] : [...splitOutsideQuotes(rest, ",")] };
  }
}
