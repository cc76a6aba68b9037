import type { Socket } from "node:net";
import type { Reply, ScpiDevice } from "../scpi/device.js";
import { ScpiError } from "../scpi/errors.js";
import { deliver } from "./deliver.js";
import { type Listener, LONGEST_MESSAGE, listen } from "./listen.js";

const [LF, CR, ESC, PLUS] = [0x0a, 0x0d, 0x1b, 0x2b];
const MESSAGE_AVAILABLE = 16;

/** Each setting's power-on value, its least and its greatest. The adapter keeps them from one client to the next. */
const SETTINGS = {
  mode: [1, 0, 1],
  addr: [0, 0, 30],
  auto: [1, 0, 1],
  eoi: [1, 0, 1],
  eos: [0, 0, 3],
  eot_enable: [0, 0, 1],
  eot_char: [0, 0, 255],
  read_tmo_ms: [500, 1, 3000],
  savecfg: [1, 0, 1],
} as const;
type Setting = keyof typeof SETTINGS;

const powerOn = () =>
  Object.fromEntries(Object.entries(SETTINGS).map(([name, [preset]]) => [name, preset])) as Record<Setting, number>;

/** A bare CR or LF ends a line, and a bare `+` is dropped from it, so `1e+9` needs an ESC. `++` starts a command. */
async function* linesOf(socket: Socket): AsyncGenerator<{ forAdapter: boolean; text: string }> {
  let bytes: number[] = [];
  let leadingPluses = 0;
  let escaped = false;
  for await (const chunk of socket.iterator({ destroyOnReturn: false })) {
    for (const byte of chunk as Buffer) {
      if (escaped || ![LF, CR, ESC, PLUS].includes(byte)) bytes.push(byte);
      else if (byte === PLUS && bytes.length === 0) leadingPluses++;
      else if (byte === LF || byte === CR) {
        if (bytes.length > 0) yield { forAdapter: leadingPluses >= 2, text: Buffer.from(bytes).toString("latin1") };
        bytes = [];
        leadingPluses = 0;
      }
      escaped = !escaped && byte === ESC;
    }
    if (bytes.length > LONGEST_MESSAGE) throw new RangeError("The message is too long");
  }
}

/** A Prologix GPIB-Ethernet adapter and its bus. */
class Adapter {
  #settings = powerOn();
  /** What each instrument will say when it is next addressed to talk. */
  readonly #waiting = new Map<ScpiDevice, Reply>();

  constructor(private readonly bus: ReadonlyMap<number, ScpiDevice>) {}

  #device(address = this.#settings.addr): ScpiDevice | undefined {
    return this.#settings.mode === 1 ? this.bus.get(address) : undefined;
  }

  /** With neither EOI nor a line feed after it, the instrument never sees the message end. */
  async send(text: string, socket: Socket): Promise<void> {
    const { eoi, eos, auto } = this.#settings;
    const device = this.#device();
    if (!device || (eoi === 0 && eos % 2 === 1)) return;
    for (const message of text.split("\n").filter((line) => line.trim() !== "")) {
      if (this.#waiting.delete(device)) device.report(new ScpiError(-410));
      const reply = await device.execute(message);
      if (reply) this.#waiting.set(device, reply);
    }
    if (auto === 1) await this.#read(socket);
  }

  /** An instrument that is made to talk with nothing to say queues −420. */
  async #read(socket: Socket): Promise<void> {
    const device = this.#device();
    if (!device) return;
    const reply = this.#waiting.get(device);
    if (!reply) return device.report(new ScpiError(-420));
    this.#waiting.delete(device);
    const { eot_enable, eot_char } = this.#settings;
    const mark = Buffer.from(eot_enable === 1 ? [eot_char] : []);
    await deliver(socket, Buffer.concat([...(reply.stale ? [reply.stale] : []), reply.bytes, mark]), reply.fault);
  }

  async command(text: string, socket: Socket): Promise<void> {
    const [name, argument] = text.trim().toLowerCase().split(/\s+/);
    const say = (answer: string | number) => deliver(socket, Buffer.from(`${answer}\r\n`));
    if (Object.hasOwn(SETTINGS, name)) {
      const key = name as Setting;
      if (argument === undefined) return say(this.#settings[key]);
      const [, least, greatest] = SETTINGS[key];
      const value = Number(argument);
      if (Number.isInteger(value) && value >= least && value <= greatest) this.#settings[key] = value;
      return;
    }
    const device = this.#device(name === "spoll" && argument ? Number(argument) : undefined);
    switch (name) {
      case "read":
        return this.#read(socket);
      case "clr":
        if (device) this.#waiting.delete(device);
        return;
      case "spoll":
        return device && say(device.statusByte | (this.#waiting.has(device) ? MESSAGE_AVAILABLE : 0));
      case "srq":
        return say([...this.bus.values()].some(({ statusByte }) => statusByte & 64) ? 1 : 0);
      case "ver":
        return say("Prologix GPIB-ETHERNET Controller version 01.06.06.00.virtual");
      case "rst":
        this.#settings = powerOn();
        return;
      case "ifc":
      case "loc":
      case "llo":
        return;
      default:
        return say("Unrecognized command");
    }
  }
}

/** The instruments are on the bus by their addresses. The adapter has one connection: a new client cuts off the last. */
export function servePrologix(bus: ReadonlyMap<number, ScpiDevice>): Promise<Listener> {
  const adapter = new Adapter(bus);
  let client: Socket | undefined;
  return listen(async (socket) => {
    client?.destroy();
    client = socket;
    for await (const { forAdapter, text } of linesOf(socket)) {
      await (forAdapter ? adapter.command(text, socket) : adapter.send(text, socket));
    }
  });
}
