import { connect } from "node:net";
import type { Duplex } from "node:stream";
import { checkLength, joined, MAX_REPLY_BYTES } from "./transport.js";

/** Reads a connection by byte count or up to a line feed, however the bytes were split on the way. One reader at a time. */
export class ByteStream {
  readonly #socket: Duplex;
  readonly #chunks: Buffer[] = [];
  #waiting = 0;
  #received = 0;
  #failure: Error | undefined;
  #wake = () => {};

  constructor(socket: Duplex) {
    this.#socket = socket;
    const fail = (error: Error) => {
      this.#failure ??= error;
      this.#wake();
    };
    socket.on("data", (chunk: Buffer) => {
      this.#chunks.push(chunk);
      this.#waiting += chunk.length;
      this.#received += chunk.length;
      if (this.#waiting > 2 * MAX_REPLY_BYTES) socket.destroy(new Error("the instrument sends without end"));
      this.#wake();
    });
    socket.on("error", fail);
    for (const event of ["end", "close"]) socket.on(event, () => fail(new Error("the connection was closed")));
  }

  static async open(host: string, port: number, signal: AbortSignal): Promise<ByteStream> {
    signal.throwIfAborted();
    const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: 30_000 });
    const stream = new ByteStream(socket);
    signal.addEventListener("abort", () => socket.destroy(signal.reason), { once: true });
    await new Promise((resolve, reject) => {
      socket.once("connect", resolve).once("error", (error: NodeJS.ErrnoException) => {
        reject(new Error(`port ${port}: ${error.code ?? error.message}`, { cause: error }));
      });
    });
    return stream;
  }

  /** The bytes that have arrived and are not yet read. */
  get waiting(): number {
    return this.#waiting;
  }

  /** The bytes that have ever arrived. */
  get received(): number {
    return this.#received;
  }

  get open(): boolean {
    return !this.#failure;
  }

  write(bytes: Buffer): void {
    if (this.#failure) throw this.#failure;
    this.#socket.write(bytes);
  }

  /** The next `count` bytes, behind `prefix`: joining them here spares a long block a second copy. */
  async read(count: number, prefix?: Buffer): Promise<Buffer> {
    while (this.#waiting < count) await this.#more();
    const parts = prefix ? [prefix] : [];
    for (let missing = count; missing > 0; missing -= parts[parts.length - 1].length) parts.push(this.#take(missing));
    return joined(parts);
  }

  /** Up to and with the next line feed. */
  async readLine(limit: number): Promise<Buffer> {
    const parts: Buffer[] = [];
    for (let length = 0; ; ) {
      while (this.#waiting === 0) await this.#more();
      const end = this.#chunks[0].indexOf(0x0a) + 1;
      const part = this.#take(end || Infinity);
      parts.push(part);
      length = checkLength(length + part.length, limit);
      if (end) return joined(parts);
    }
  }

  close(): void {
    this.#socket.destroy();
  }

  #take(most: number): Buffer {
    const chunk = this.#chunks[0];
    const count = Math.min(most, chunk.length);
    if (count === chunk.length) this.#chunks.shift();
    else this.#chunks[0] = chunk.subarray(count);
    this.#waiting -= count;
    return chunk.subarray(0, count);
  }

  async #more(): Promise<void> {
    if (this.#failure) throw this.#failure;
    await new Promise<void>((resolve) => {
      this.#wake = resolve;
    });
  }
}
