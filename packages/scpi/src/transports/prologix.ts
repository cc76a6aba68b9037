import { lookup } from "node:dns/promises";
import { ByteStream } from "./byte-stream.js";
import { readReply, refuseUnasked } from "./raw-socket.js";
import type { Transport } from "./transport.js";

/** The longest that the adapter waits for an instrument to talk. It then gives up without a word. */
const READ_MS = 3000;
const LAN_DELAY_MS = 500;
const ESC = "\x1b";

/** As the bus's controller, it reads only when told to, ends messages with EOI, and adds no characters. */
const SET_UP = ["savecfg 0", "mode 1", "auto 0", "eoi 1", "eos 3", "eot_enable 0", `read_tmo_ms ${READ_MS}`];

const toAdapter = (...commands: string[]) => Buffer.from(commands.map((command) => `++${command}\n`).join(""));

/** The adapter drops a bare CR, LF, ESC or +, as in `1e+9`. The last line feed is its own end mark. */
function escaped(message: Buffer): Buffer {
  const text = message.toString("latin1").replace(/\n$/, "");
  const characters = [...text].map((each) => (`\r\n${ESC}+`.includes(each) ? ESC + each : each));
  return Buffer.from(`${characters.join("")}\n`, "latin1");
}

/** A Prologix GPIB-Ethernet adapter. It takes one connection, so the instruments on its bus take turns on that. */
class Adapter {
  users = 0;
  #link = new AbortController();
  #stream: ByteStream | undefined;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly host: string,
    private readonly port: number,
  ) {}

  /** A turn that fails or is aborted may leave a reply on its way, so the next gets a new connection. */
  turn<T>(signal: AbortSignal, work: (stream: ByteStream) => Promise<T>): Promise<T> {
    const drop = () => this.drop();
    const result = this.#queue.then(async () => {
      signal.throwIfAborted();
      signal.addEventListener("abort", drop);
      try {
        return await work(await this.#connected());
      } catch (error) {
        drop();
        throw error;
      } finally {
        signal.removeEventListener("abort", drop);
      }
    });
    this.#queue = result.catch(() => {});
    return result;
  }

  drop(): void {
    this.#link.abort(new Error("the connection to the adapter was given up"));
    this.#link = new AbortController();
    this.#stream = undefined;
  }

  async #connected(): Promise<ByteStream> {
    if (this.#stream) return this.#stream;
    const stream = await ByteStream.open(this.host, this.port, this.#link.signal);
    stream.write(toAdapter(...SET_UP));
    this.#stream = stream;
    return stream;
  }
}

const adapters = new Map<string, Adapter>();

/** The one adapter at that place, by whichever name, until the `signal` of its last user is aborted. */
async function adapterAt(name: string, port: number, signal: AbortSignal): Promise<Adapter> {
  const { address: host } = await lookup(name, { family: 4 });
  signal.throwIfAborted();
  const key = `${host}:${port}`;
  const adapter = adapters.get(key) ?? new Adapter(host, port);
  adapters.set(key, adapter);
  adapter.users++;
  signal.addEventListener("abort", () => {
    if (--adapter.users > 0) return;
    adapter.drop();
    adapters.delete(key);
  });
  return adapter;
}

/** Asks again for as long as the instrument is silent, as it is during a long sweep. */
async function read(stream: ByteStream, addressing: string): Promise<Buffer> {
  const request = toAdapter(addressing, "read eoi");
  const before = stream.received;
  stream.write(request);
  const timer = setInterval(
    // After the sockets' turn, so that a busy process first sees what has arrived.
    () => setImmediate(() => stream.received === before && stream.open && stream.write(request)),
    READ_MS + LAN_DELAY_MS,
  );
  return readReply(stream).finally(() => clearInterval(timer));
}

export async function prologix(host: string, port: number, gpib: number, signal: AbortSignal): Promise<Transport> {
  const adapter = await adapterAt(host, port, signal);
  const addressing = `addr ${gpib}`;
  await adapter.turn(signal, async () => {});
  return {
    send: (message) =>
      adapter.turn(signal, async (stream) => {
        refuseUnasked(stream);
        stream.write(Buffer.concat([toAdapter(addressing), escaped(message)]));
      }),
    receive: () => adapter.turn(signal, (stream) => read(stream, addressing)),
    clear: () => adapter.turn(signal, async (stream) => stream.write(toAdapter(addressing, "clr"))),
    close: async () => {},
  };
}
