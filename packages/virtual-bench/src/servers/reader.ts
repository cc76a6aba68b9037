import type { Socket } from "node:net";
import { LONGEST_MESSAGE } from "./listen.js";

/** Takes lines or counted bytes from a socket. Both give undefined once the client has closed, and throw if it was cut off. */
export class Reader {
  #buffer: Buffer = Buffer.alloc(0);
  readonly #chunks: AsyncIterator<Buffer>;

  constructor(socket: Socket) {
    this.#chunks = socket.iterator({ destroyOnReturn: false });
  }

  async #more(): Promise<boolean> {
    if (this.#buffer.length > LONGEST_MESSAGE) throw new RangeError("The message is too long");
    const { done, value } = await this.#chunks.next();
    if (!done) this.#buffer = this.#buffer.length === 0 ? value : Buffer.concat([this.#buffer, value]);
    return !done;
  }

  #take(count: number): Buffer {
    const taken = this.#buffer.subarray(0, count);
    this.#buffer = this.#buffer.subarray(count);
    return taken;
  }

  async bytes(count: number): Promise<Buffer | undefined> {
    while (this.#buffer.length < count) if (!(await this.#more())) return undefined;
    return this.#take(count);
  }

  /** Without its LF or CRLF. */
  async line(): Promise<string | undefined> {
    while (!this.#buffer.includes(10)) if (!(await this.#more())) return undefined;
    return this.#take(this.#buffer.indexOf(10) + 1)
      .toString("latin1")
      .replace(/\r?\n$/, "");
  }
}
