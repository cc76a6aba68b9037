import type { Socket } from "node:net";
import type { Reply, ScpiDevice } from "../scpi/device.js";
import { ScpiError } from "../scpi/errors.js";
import { pause } from "./deliver.js";
import { type Listener, LONGEST_MESSAGE, listen } from "./listen.js";
import { type Program, type Results, serveRpc, type Xdr } from "./rpc.js";

const CORE = 0x0607af;
const PORTMAPPER = 100_000;
const TCP = 6;
const LARGEST_WRITE = 65_536;
const MOST_LINKS = 64;
const ERROR = {
  none: 0,
  notAccessible: 3,
  badLink: 4,
  parameter: 5,
  unsupported: 8,
  noResources: 9,
  noLock: 12,
  timeOut: 15,
};
const FLAG = { end: 8, termChar: 128 };
const REASON = { size: 1, termChar: 2, end: 4 };
const NOTHING = Buffer.alloc(0);

/** One client's input buffer and output queue. */
class Link {
  #input = "";
  #output: Reply[] = [];
  /** Commands run in order, but a write returns before they have ended. */
  #work: Promise<void> = Promise.resolve();
  #unfinished = 0;

  constructor(readonly device: ScpiDevice) {}

  write(data: Buffer, end: boolean): number {
    if (this.#input.length + data.length > LONGEST_MESSAGE) return ERROR.noResources;
    const lines = (this.#input + data.toString("latin1")).split("\n");
    this.#input = end ? "" : (lines.pop() ?? "");
    for (const line of lines.filter((text) => text.trim() !== "")) {
      const output = this.#output;
      this.#unfinished++;
      this.#work = this.#work.then(async () => {
        if (output.splice(0).length > 0) this.device.report(new ScpiError(-410));
        const reply = await this.device.execute(line);
        if (reply?.stale) output.push({ bytes: reply.stale });
        if (reply && reply.fault?.kind !== "time-out") output.push(reply);
        this.#unfinished--;
      });
    }
    return ERROR.none;
  }

  async read(size: number, timeoutMs: number, termChar: number | undefined): Promise<Results> {
    if (this.#output.length === 0) {
      const deadline = Date.now() + timeoutMs;
      if (this.#unfinished > 0) await Promise.race([this.#work, pause(timeoutMs)]);
      if (this.#output.length === 0) {
        if (this.#unfinished === 0) this.device.report(new ScpiError(-420));
        await pause(Math.max(0, deadline - Date.now()));
        return { values: [ERROR.timeOut, 0, NOTHING] };
      }
    }
    const [{ bytes, fault }] = this.#output;
    const stop = termChar === undefined ? 0 : bytes.subarray(0, size).indexOf(termChar) + 1;
    const count = stop || Math.min(size, bytes.length);
    if (count === bytes.length) this.#output.shift();
    else this.#output[0] = { bytes: bytes.subarray(count) };
    const reason =
      (count === size ? REASON.size : 0) | (stop ? REASON.termChar : 0) | (count === bytes.length ? REASON.end : 0);
    return { values: [ERROR.none, reason, bytes.subarray(0, count)], fault };
  }

  clear(): void {
    [this.#input, this.#output, this.#work] = ["", [], Promise.resolve()];
  }
}

function core(devices: ReadonlyMap<string, ScpiDevice>): Program {
  const links = new Map<number, Link>();
  let lastId = 0;
  /** `padding` stands for the results that follow the error. */
  const linked =
    (act: (link: Link, args: Xdr, id: number) => Results | Promise<Results> | number, ...padding: Results["values"]) =>
    (args: Xdr) => {
      const [id] = args.words(1);
      const link = links.get(id);
      const results = link ? act(link, args, id) : ERROR.badLink;
      return typeof results === "number" ? { values: [results, ...padding] } : results;
    };
  const procedures: Program["procedures"] = {
    10(args) {
      const [, lock] = args.words(3);
      const device = devices.get(args.opaque().toString("latin1").toLowerCase());
      const error = !device
        ? ERROR.notAccessible
        : lock
          ? ERROR.unsupported
          : links.size >= MOST_LINKS
            ? ERROR.noResources
            : 0;
      if (error || !device) return { values: [error, 0, 0, 0] };
      links.set(++lastId, new Link(device));
      return { values: [ERROR.none, lastId, 0, LARGEST_WRITE] };
    },
    11: linked((link, args) => {
      const [, , flags] = args.words(3);
      const data = args.opaque();
      if (data.length > LARGEST_WRITE) return ERROR.parameter;
      return link.write(data, (flags & FLAG.end) !== 0) || { values: [ERROR.none, data.length] };
    }, 0),
    12: linked(
      (link, args) => {
        const [size, timeoutMs, , flags, termChar] = args.words(5);
        return link.read(size, timeoutMs, flags & FLAG.termChar ? termChar & 0xff : undefined);
      },
      0,
      NOTHING,
    ),
    13: linked((link) => ({ values: [ERROR.none, link.device.statusByte] }), 0),
    14: linked(() => ERROR.unsupported),
    15: linked((link) => {
      link.clear();
      return ERROR.none;
    }),
    16: linked(() => ERROR.none),
    17: linked(() => ERROR.none),
    18: linked(() => ERROR.unsupported),
    19: linked(() => ERROR.noLock),
    23: linked((_link, _args, id) => (links.delete(id) ? ERROR.none : ERROR.badLink)),
  };
  return { number: CORE, version: 1, procedures };
}

/** The core channel, for devices named `inst0`, `inst1` and so on. It has no abort or interrupt channel, and no locks. */
export const serveVxi11 = (devices: ReadonlyMap<string, ScpiDevice>): Promise<Listener> =>
  listen((socket: Socket) => serveRpc(socket, [core(devices)]));

/** Version 2 over TCP. It tells where the core channel is, and nothing else. */
export function servePortmapper(corePort: number, port: number): Promise<Listener> {
  const getPort = (args: Xdr) => {
    const [program, version, protocol] = args.words(4);
    return { values: [program === CORE && version === 1 && protocol === TCP ? corePort : 0] };
  };
  return listen((socket) => serveRpc(socket, [{ number: PORTMAPPER, version: 2, procedures: { 3: getPort } }]), port);
}
