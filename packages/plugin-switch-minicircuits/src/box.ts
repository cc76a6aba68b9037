import { formatHz } from "@noisewave/rf";
import { refusal, type TelnetLine } from "@noisewave/scpi";
import { LETTERS, type Letter } from "./options.js";

/** A reply has line ends before it as well as after. */
const REPLY_END = /(?<=[!-~] *)[\r\n]/;
/** As in RC-2SP6T-A12: two switches of six throws, up to 12 GHz. */
const MODEL = /^RC\w*-(\d)SP([D468])T-(?:A?(\d\d)\b)?/i;

/** Gives the first group of `expected`. */
function ask(line: TelnetLine, command: string, expected: RegExp): Promise<string> {
  return line.inTurn(async () => {
    if (line.take(REPLY_END) !== undefined) line.end("the switch sent a stale answer");
    line.send(command);
    const reply = (await line.receive(REPLY_END, command)).replace(/[^ -~]/g, "").trim();
    const match = expected.exec(reply);
    if (!match) throw line.misfit(reply, command);
    return match[1];
  });
}

/** The switches behind one address. Positions count from 1, and 0 is a switch that connects nothing. */
export class Box {
  readonly letters: readonly Letter[];
  readonly positions: number;
  readonly #maxHz: number;

  private constructor(
    private readonly line: TelnetLine,
    readonly identity: { model: string; serial: string; firmware: string },
  ) {
    const [, count, throws, gigahertz] = MODEL.exec(identity.model) ?? [];
    if (!count) {
      const message = `minicircuits-switch cannot drive the ${identity.model} at ${line.endpoint}`;
      throw refusal(`${message}: it takes RC boxes of SPDT, SP4T, SP6T or SP8T switches`, "MN?");
    }
    this.letters = LETTERS.slice(0, Number(count));
    this.positions = Number(throws) || 2;
    // The 26 of a model's name stands for 26.5 GHz.
    this.#maxHz = 1e9 * (gigahertz === "26" ? 26.5 : Number(gigahertz ?? Infinity));
  }

  static async identify(line: TelnetLine): Promise<Box> {
    const model = await ask(line, "MN?", /^MN=(.+)/).catch(() => {
      const remedy = "check the address, that Telnet is on without a password, and that no other program is connected";
      throw line.error(`no switch answers at ${line.endpoint} (${line.failure}): ${remedy}`, "MN?");
    });
    const serial = await ask(line, "SN?", /^SN=(\w+)$/);
    const firmware = await ask(line, "FIRMWARE?", /^(?!MN=|SN=)(?:FIRMWARE=)?(.+)/);
    return new Box(line, { model, serial, firmware });
  }

  checkBand(frequencyHz: readonly number[]): void {
    const above = frequencyHz.find((hertz) => hertz > this.#maxHz);
    if (above === undefined) return;
    const band = `the ${this.identity.model} works up to ${formatHz(this.#maxHz)}`;
    throw refusal(`${band}, but the sweep has ${formatHz(above)}: narrow \`sweep\``);
  }

  async position(letter: Letter): Promise<number> {
    const index = LETTERS.indexOf(letter);
    if (this.positions > 4) return this.#number(`SP${this.positions}T${letter}:STATE?`);
    const bits = await this.#number("SWPORT?");
    // An SPDT has one bit. An SP4T has a nibble, with one bit a position.
    if (this.positions === 2) return 1 + ((bits >> index) & 1);
    return [1, 2, 4, 8].indexOf((bits >> (4 * index)) & 0xf) + 1;
  }

  /** Leaves the box's other switches as they are. */
  async move(letter: Letter, position: number): Promise<void> {
    const command = await this.#moveCommand(letter, position);
    const status = await this.#number(command);
    if (status !== 1) throw this.line.error(`the switch answers ${status}, not 1: check its power supply`, command);
  }

  async confirm(letter: Letter, position: number): Promise<void> {
    const reached = await this.position(letter);
    if (reached === position) return;
    const message = `switch ${letter} is at position ${reached}, not ${position}`;
    throw this.line.error(message, await this.#moveCommand(letter, position));
  }

  async #moveCommand(letter: Letter, position: number): Promise<string> {
    if (this.positions === 2) return `SET${letter}=${position - 1}`;
    if (this.positions > 4) return `SP${this.positions}T${letter}:STATE:${position}`;
    // An early SP4T has no command for one switch.
    const shift = 4 * LETTERS.indexOf(letter);
    const others = (await this.#number("SWPORT?")) & ~(0xf << shift);
    return `SETP=${others | (1 << (shift + position - 1))}`;
  }

  async #number(command: string): Promise<number> {
    return Number(await ask(this.line, command, /^(\d{1,3})$/));
  }
}
