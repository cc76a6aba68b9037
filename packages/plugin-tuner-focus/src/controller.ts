import { type DriverContext, InstrumentError } from "@noisewave/core";
import type { Link } from "./link.js";
import { type Configuration, readAcknowledgement, readMask, readPositions } from "./replies.js";

const POLL_SECONDS = 0.1;

/** The axes behind one address. */
export class Controller {
  constructor(
    readonly link: Link,
    readonly configuration: Configuration,
    private readonly moveTimeout: number,
    private readonly context: DriverContext,
  ) {}

  /** The axes that move. */
  status(): Promise<number> {
    return this.link.ask("STATUS?", (reply) => readMask("STATUS", reply));
  }

  /** The axes that have not been homed. */
  unhomed(): Promise<number> {
    return this.link.ask("INIT?", (reply) => readMask("INIT", reply));
  }

  /** Brings each axis to its step: at most four, which move at once. */
  async move(targets: ReadonlyMap<number, number>): Promise<void> {
    // A move can outlive the connection that started it.
    await this.#untilIdle("STATUS?");
    if (await this.unhomed()) await this.#home();

    const positions = () => this.link.ask("POS?", (reply) => readPositions(reply, [...targets.keys()]));
    const away = (now: Map<number, number>) => [...targets].filter(([axis, step]) => now.get(axis) !== step);
    const moves = away(await positions());
    if (moves.length === 0) return;
    const command = `POS ${moves.flat().join(" ")}`;
    await this.link.ask(command, readAcknowledgement);
    await this.#untilIdle(command);

    const reached = await positions();
    for (const [axis, step] of away(reached)) {
      const message = `axis ${axis} stopped at step ${reached.get(axis)}, not ${step}: it is blocked or at its limit`;
      throw new InstrumentError(message, { command });
    }
  }

  async #home(): Promise<void> {
    await this.link.ask("INIT", readAcknowledgement);
    await this.#until("INIT", async () => (await this.status()) === 0 && (await this.unhomed()) === 0);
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
