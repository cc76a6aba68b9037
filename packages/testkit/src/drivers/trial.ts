import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { setImmediate, setTimeout } from "node:timers/promises";
import type { Driver, Instrument, JsonObject } from "@noisewave/core";
import { addressesIn, mapAddresses } from "../loopback.js";
import { Proxies } from "./proxy.js";
import type { Rig, RigStarter } from "./rig.js";

export interface Subject {
  driver: Driver;
  start: RigStarter;
  patienceSeconds: number;
}

const LOOPBACK_PORT = /^((?:TCPIP\d*::)?127\.0\.0\.1::?)(\d+)((?:::SOCKET)?)$/i;

/** Rejects with `complaint` if the promise is still pending after that long. */
export async function within<T>(seconds: number, complaint: string, promise: Promise<T>): Promise<T> {
  const over = new AbortController();
  const late = setTimeout(seconds * 1000, undefined, { signal: over.signal }).then(() => assert.fail(complaint));
  return Promise.race([promise, late]).finally(() => over.abort());
}

/** One new instrument behind a proxy, and the driver's connections to it. */
export class Trial {
  readonly proxies = new Proxies();
  /** What the driver gave to `context.trace`. */
  readonly traced: { direction: "send" | "receive"; message: string | Uint8Array }[] = [];
  readonly #addresses = new Map<string, string>();
  readonly #open: Instrument[] = [];
  #control = new AbortController();

  private constructor(
    readonly subject: Subject,
    readonly rig: Rig,
  ) {}

  static async run<T>(subject: Subject, work: (trial: Trial) => Promise<T>): Promise<T> {
    const trial = new Trial(subject, await subject.start(subject.driver));
    try {
      await trial.#interpose();
      return await work(trial);
    } finally {
      trial.abort();
      await trial.proxies.close();
      await trial.disconnect().catch(() => {});
      await trial.rig.close();
    }
  }

  /** `timeout` goes to each driver that has such an option. */
  connect(timeout?: string): Promise<Instrument> {
    const { signal } = this.#control;
    const peers = new Map<string, Promise<Instrument>>();
    const open = async (role: string, driver: Driver, written: JsonObject): Promise<Instrument> => {
      const entry = mapAddresses(written, (address) => this.#addresses.get(address) ?? address);
      const timed = timeout ? driver.options.safeParse({ ...entry, timeout }) : undefined;
      const instrument = await driver.connect(timed?.success ? timed.data : driver.options.parse(entry), {
        role,
        signal,
        trace: (direction, message) => void this.traced.push({ direction, message }),
        sleep: (seconds) => this.rig.sleep?.(seconds, signal) ?? setImmediate(undefined, { signal }),
        peer: (other) => {
          const peer = this.rig.peers?.[other] ?? assert.fail(`The rig has no peer "${other}"`);
          const connected = peers.get(other) ?? open(other, peer.driver, peer.options);
          peers.set(other, connected);
          return connected;
        },
        readFile,
      });
      this.#open.push(instrument);
      return instrument;
    };
    return this.patiently("connect", open("tested", this.subject.driver, this.rig.options));
  }

  /** Aborts the connections so far. Later ones get a new signal, as they do from the engine. */
  abort(): void {
    this.#control.abort();
    this.#control = new AbortController();
  }

  /** Closes every connection, and waits until the sockets are gone. */
  async disconnect(): Promise<void> {
    for (const instrument of this.#open.splice(0).reverse()) await this.patiently("close", instrument.close());
    const deadline = performance.now() + 1000 * this.subject.patienceSeconds;
    while (this.proxies.open > 0) {
      assert.ok(performance.now() < deadline, "close left a socket open");
      await setTimeout(2);
    }
  }

  patiently<T>(what: string, promise: Promise<T>): Promise<T> {
    const seconds = this.subject.patienceSeconds;
    return within(seconds, `${what} was still waiting after ${seconds} s`, promise);
  }

  async #interpose(): Promise<void> {
    const { options, peers = {} } = this.rig;
    for (const address of addressesIn([options, ...Object.values(peers).map((peer) => peer.options)])) {
      const [, head, port, tail] =
        LOOPBACK_PORT.exec(address) ?? assert.fail(`The rig's address ${address} is not a raw socket on 127.0.0.1`);
      this.#addresses.set(address, head + (await this.proxies.before(Number(port))) + tail);
    }
    assert.ok(this.#addresses.size > 0, "The rig's options have no `address`");
  }
}
