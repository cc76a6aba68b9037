import type { Socket } from "node:net";
import { onLines } from "../loopback.js";
import type { Message } from "./recording.js";

/** A run's ID is in the name of its cal group, and differs in each run. */
const RUN_ID = /\d{8}-\d{6}-[0-9a-f]{6}/gi;

/** Plays one role's recorded replies, for as long as the driver sends what was recorded. */
export class Player {
  readonly #runIds = new Map<string, string>();
  #next = 0;

  constructor(
    private readonly messages: readonly Message[],
    private readonly terminator: string,
    /** Told of each message that differs. */
    private readonly depart: (how: string) => void,
  ) {}

  /** The first recorded message that has not been played. */
  get unplayed(): Message | undefined {
    return this.messages[this.#next];
  }

  serve(socket: Socket): void {
    this.#reply(socket);
    onLines(socket, (line) => {
      if (!this.#take(line)) socket.destroy();
      else this.#reply(socket);
    });
  }

  #take(line: string): boolean {
    const recorded = this.unplayed;
    if (recorded?.text.replace(RUN_ID, "") !== line.replace(RUN_ID, "")) {
      const then = recorded ? `line ${recorded.line} has "${recorded.text}"` : "the recording has ended";
      this.depart(`sent "${line}" where ${then}`);
      return false;
    }
    const now = line.match(RUN_ID) ?? [];
    for (const [i, id] of (recorded.text.match(RUN_ID) ?? []).entries()) this.#runIds.set(id.toLowerCase(), now[i]);
    this.#next++;
    return true;
  }

  #reply(socket: Socket): void {
    for (; this.unplayed?.direction === "receive"; this.#next++) {
      const text = this.unplayed.text.replace(RUN_ID, (id) => this.#runIds.get(id.toLowerCase()) ?? id);
      socket.write(text + this.terminator, "latin1");
    }
  }
}
