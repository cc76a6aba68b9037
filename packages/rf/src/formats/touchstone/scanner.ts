import { shifted } from "../source.js";

const LF = 0x0a;
const CR = 0x0d;
const SPACE = 0x20;
const BANG = 0x21;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const ZERO = 0x30;
const SEMICOLON = 0x3b;
const LOWER_E = 0x65;
const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, exponent) => Number(`1e${exponent}`));
const LONGEST_TEXT = 1 << 20;
const decoder = new TextDecoder();

export interface Comment {
  line: number;
  text: string;
}

/** Walks a Touchstone file's bytes. It makes no string for an ordinary number, which is what makes reading fast. */
export class Scanner {
  at = 0;
  line = 1;
  /** The decimal mark's byte. Where it is a point, a comma separates values. */
  mark = POINT;
  readonly comments: Comment[] = [];
  #tokenStart = 0;

  constructor(readonly bytes: Uint8Array) {}

  /** A second scanner at the same place, to look ahead with. */
  fork(): Scanner {
    return Object.assign(new Scanner(this.bytes), { at: this.at, line: this.line, mark: this.mark });
  }

  /** Moves past blank lines and comments, and returns the next character, or "" at the end of the file. */
  peek(): string {
    const { bytes } = this;
    while (!this.more()) {
      if (this.at >= bytes.length) return "";
      if (bytes[this.at] === BANG) {
        this.at++;
        this.comments.push({ line: this.line, text: this.#textUpTo(LF) });
      } else {
        // A file copied twice in text mode ends its lines with CR CR LF.
        if (bytes[this.at] === CR && bytes[this.at + 1] === CR && bytes[this.at + 2] === LF) this.at++;
        this.at += bytes[this.at] === CR && bytes[this.at + 1] === LF ? 2 : 1;
        this.line++;
      }
    }
    return String.fromCharCode(bytes[this.at]);
  }

  /** Moves to the next value on this line, if there is one. */
  more(): boolean {
    const { bytes } = this;
    for (let at = this.at; at < bytes.length; at++) {
      const byte = bytes[at];
      if (byte === SPACE) continue;
      if (byte === LF || byte === CR || !this.#separates(byte)) {
        this.at = at;
        return byte !== LF && byte !== CR && byte !== BANG;
      }
    }
    this.at = bytes.length;
    return false;
  }

  /** The rest of the line, up to a comment. */
  text(): string {
    return this.#textUpTo(BANG);
  }

  /** The value that `number` read last, as written. */
  token(): string {
    return decoder.decode(this.bytes.subarray(this.#tokenStart, Math.min(this.at, this.#tokenStart + 400)));
  }

  /** The next value, or NaN. It is correctly rounded up to 15 digits and 1e±22, and within 2e-15 of itself beyond. */
  number(): number {
    const { bytes } = this;
    const end = bytes.length;
    let at = this.at;
    this.#tokenStart = at;
    const negative = bytes[at] === MINUS;
    if (negative || bytes[at] === PLUS) at++;
    let mantissa = 0;
    let exponent = 0;
    let digits = -at;
    for (let digit = 0; at < end; at++) {
      digit = bytes[at] - ZERO;
      if (digit < 0 || digit > 9) break;
      mantissa = mantissa * 10 + digit;
    }
    digits += at;
    if (at < end && bytes[at] === this.mark) {
      const first = ++at;
      for (let digit = 0; at < end; at++) {
        digit = bytes[at] - ZERO;
        if (digit < 0 || digit > 9) break;
        mantissa = mantissa * 10 + digit;
      }
      exponent = first - at;
      digits -= exponent;
    }
    if (at + 1 < end && (bytes[at] | 0x20) === LOWER_E) {
      const sign = bytes[++at] === MINUS ? -1 : 1;
      if (sign < 0 || bytes[at] === PLUS) at++;
      const first = at;
      let power = 0;
      for (; at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) power = power * 10 + bytes[at] - ZERO;
      if (at === first) digits = 0;
      exponent += sign * power;
    }
    this.at = at;
    if (digits === 0 || mantissa > 1e22 || exponent < -44 || exponent > 22 || !this.#ends(at)) return this.exact(0);
    if (exponent < -22) {
      mantissa /= 1e22;
      exponent += 22;
    }
    const value = exponent < 0 ? mantissa / EXACT_POWERS[-exponent] : mantissa * EXACT_POWERS[exponent];
    return negative ? -value : value;
  }

  /** Reads the last value again, slowly and in any spelling, times 10^exponent and correctly rounded. */
  exact(exponent: number): number {
    while (!this.#ends(this.at)) this.at++;
    let text = this.token()
      .replaceAll("\u2212", "-")
      .replace(/(?<=[\d.])d/i, "e");
    if (/^-(inf(inity)?|1[.,]#inf0*)$/i.test(text)) return Number.NEGATIVE_INFINITY;
    if (this.mark === COMMA) text = text.includes(".") ? "" : text.replace(",", ".");
    const valid = this.at - this.#tokenStart < 400 && /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text);
    return valid ? shifted(text, exponent) : Number.NaN;
  }

  /** Passes over the rest of the line, and counts its values. */
  count(): number {
    let count = 0;
    for (; this.more(); count++) this.number();
    return count;
  }

  /** 0xC2 and 0xA0 make a no-break space. */
  #separates(byte: number): boolean {
    return (
      byte <= SPACE || byte === SEMICOLON || (byte === COMMA && this.mark !== COMMA) || byte === 0xc2 || byte === 0xa0
    );
  }

  #ends(at: number): boolean {
    return at >= this.bytes.length || this.bytes[at] === BANG || this.#separates(this.bytes[at]);
  }

  #textUpTo(stop: number): string {
    const { bytes, at: start } = this;
    let at = start;
    while (at < bytes.length && bytes[at] !== LF && bytes[at] !== CR && bytes[at] !== stop) at++;
    this.at = at;
    return decoder.decode(bytes.subarray(start, Math.min(at, start + LONGEST_TEXT))).trim();
  }
}
