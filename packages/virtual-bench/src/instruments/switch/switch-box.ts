import type { PartSimulation } from "@noisewave/core";
import { type Fault, ofKind, ofTheLink } from "../../faults.js";
import { FIRMWARE_MARK } from "../../firmware-mark.js";
import { behindJunction, contactError, onePort, REPEATABILITY, SWITCHED, switched } from "../../kits/terminations.js";
import type { Complex } from "../../physics/complex.js";
import type { Lab } from "../lab.js";

const MODEL = "RC-2SP6T-A12";
const SERIAL = "11900005";
const SWITCHING_SECONDS = 0.025;
const PATHS = "AB";

const FACTS: Record<string, string> = {
  "MN?": `MN=${MODEL}`,
  "SN?": `SN=${SERIAL}`,
  "FIRMWARE?": `E9.virtual${FIRMWARE_MARK}`,
};
const STATE = /^SP6T([AB]):STATE(?:\?|:(\d+))$/;

/** A Mini-Circuits box of two six-way switches, with the kit on their ports. At power-on neither makes a contact. */
export class SwitchBox {
  /** As the box reports them. A stuck switch is elsewhere. */
  readonly positions = [0, 0];
  readonly #contacts: { position: number; error: Complex }[] = [0, 1].map(() => ({ position: 0, error: [0, 0] }));
  #lastAnswer = "1";

  constructor(
    private readonly lab: Lab,
    private readonly lineMetres: number,
  ) {}

  /** The common port of the switch on this path, which is 0 or 1. */
  part(path: number): PartSimulation {
    return onePort((hertz) => {
      const { position, error } = this.#contacts[path];
      return behindJunction(switched(position, path, this.lineMetres, hertz), error);
    });
  }

  /** Every command is answered, and a write with 1, or with 0 if it failed. There is no error queue. */
  async execute(line: string): Promise<{ answers: string[]; fault?: Fault }> {
    const command = line.trim().toUpperCase().replace(/^:/, "");
    const [, letter, wanted] = STATE.exec(command) ?? [];
    const path = PATHS.indexOf(letter);
    const earlier = this.#lastAnswer;
    let fault: Fault | undefined;
    if (Object.hasOwn(FACTS, command)) this.#lastAnswer = FACTS[command];
    else if (!letter) this.#lastAnswer = `-99 Unrecognized Command. Model=${MODEL} SN=${SERIAL}`;
    else if (wanted === undefined) this.#lastAnswer = String(this.positions[path]);
    else {
      const faults = this.lab.faults.next("switch");
      fault = ofTheLink(faults);
      this.#lastAnswer = (await this.#move(path, Number(wanted), faults)) ? "1" : "0";
    }
    return { answers: fault?.kind === "stale-answer" ? [earlier, this.#lastAnswer] : [this.#lastAnswer], fault };
  }

  async #move(path: number, position: number, faults: readonly Fault[]): Promise<boolean> {
    const { world, clock } = this.lab;
    if (position > SWITCHED.length || ofKind(faults, "instrument-error")) return false;
    if (position === this.positions[path]) return true;
    this.positions[path] = position;
    if (!ofKind(faults, "stuck-switch")) {
      const random = world.draws.fresh("switch", path, position);
      this.#contacts[path] = { position, error: contactError(REPEATABILITY.switched, random) };
      world.changed(`switch${path + 1}`, String(position));
    }
    await clock.spend(SWITCHING_SECONDS);
    return true;
  }
}
