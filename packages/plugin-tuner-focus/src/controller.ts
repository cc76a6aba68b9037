import { type DriverContext, InstrumentError } from "@noisewave/core";
import type { Link } from "./link.js";
import { type Configuration, readAcknowledgement, readPositions, readStatus, readUnhomed } from "./replies.js";

const POLL_SECONDS = 0.1;
/** The status may not show a move at once. */
const START_SECONDS = 0.2;

/** The axes behind one address. */
export class Controller {
  #homed = false;

  constructor(
    readonly link: Link,
    readonly configuration: Configuration,
    private readonly moveTimeout: number,
    private readonly context: DriverContext,
  ) {}

  /** The axes that move. */
  status(): Promise<number> {
    return this.link.ask("STATUS?", readStatus);
  }

  /** The axes that have not been homed. */
  unhomed(): Promise<number | "unknown"> {
    return this.link.ask("INIT?", readUnhomed).catch((error) => (this.link.alive ? "unknown" : Promise.reject(error)));
  }

  /** Brings each axis to its step: at most four, which move at once. */
  async move(targets: ReadonlyMap<number, number>): Promise<void> {
    // A move can outlive the connection that started it.
    await this.#untilIdle("STATUS?");
    if (await this.#needsHoming()) await this.#home();

    const positions = () => this.link.ask("POS?", (reply) => readPositions(reply, [...targets.keys()]));
    const away = (now: Map<number, number>) => [...targets].filter(([axis, step]) => now.get(axis) !== step);
    const moves = away(await positions());
    if (moves.length === 0) return;
    const command = `POS ${moves.flat().join(" ")}`;
    await this.link.ask(command, readAcknowledgement);
    await this.#untilIdle(command);

    let reached = await positions();
    if (away(reached).length > 0) {
      await this.context.sleep(START_SECONDS);
      await this.#untilIdle(command);
      reached = await positions();
    }
    for (const [axis, step] of away(reached)) {
      const message = `axis ${axis} stopped at step ${reached.get(axis)}, not ${step}: it is blocked or at its limit`;
      throw new InstrumentError(message, { command });
    }
  }

  async #needsHoming(): Promise<boolean> {
    const mask = await this.unhomed();
    return mask === "unknown" ? !this.#homed : mask !== 0;
  }

  async #home(): Promise<void> {
    await this.link.ask("INIT", readAcknowledgement);
    await this.context.sleep(START_SECONDS);
    await this.#until("INIT", async () => (await this.status()) === 0 && [0, "unknown"].includes(await this.unhomed()));
    this.#homed = true;
  }

  #untilIdle(command: string): Promise<void> {
    return this.#until(command, async () => (await this.status()) === 0);
  }

  /** The limit is in instrument time, which is the time slept. */
  async #until(command: string, done: () => Promise<boolean>): Promise<void> {
    for (let waited = 0; !(await done()); waited += POLL_SECONDS) {
      if (waited >= this.moveTimeout)
        throw new InstrumentError(`the tuner has not come to rest after ${this.moveTimeout} s`, { command });
      await this.context.sleep(POLL_SECONDS);
    }
  }
}
