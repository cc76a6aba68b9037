const TEXTS = {
  [-102]: "Syntax error",
  [-104]: "Data type error",
  [-108]: "Parameter not allowed",
  [-109]: "Missing parameter",
  [-113]: "Undefined header",
  [-114]: "Header suffix out of range",
  [-131]: "Invalid suffix",
  [-141]: "Invalid character data",
  [-151]: "Invalid string data",
  [-200]: "Execution error",
  [-213]: "Init ignored",
  [-221]: "Settings conflict",
  [-222]: "Data out of range",
  [-224]: "Illegal parameter value",
  [-230]: "Data corrupt or stale",
  [-231]: "Data questionable",
  [-240]: "Hardware error",
  [-241]: "Hardware missing",
  [-250]: "Mass storage error",
  [-256]: "File name not found",
  [-310]: "System error",
  [-350]: "Queue overflow",
  [-410]: "Query INTERRUPTED",
  [-420]: "Query UNTERMINATED",
} as const;

/** An entry of the error queue, with SCPI's number and words. */
export class ScpiError extends Error {
  constructor(
    readonly code: keyof typeof TEXTS,
    detail?: string,
  ) {
    super(detail ? `${TEXTS[code]};${detail}` : TEXTS[code]);
  }

  get entry(): string {
    return `${this.code},"${this.message
      .replace(/\p{Cc}/gu, " ")
      .slice(0, 500)
      .replaceAll('"', '""')}"`;
  }
}
