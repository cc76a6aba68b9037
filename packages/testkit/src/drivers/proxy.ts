import { connect } from "node:net";
import { HOST, type LoopbackServer, listen } from "../loopback.js";

export interface Tampering {
  /** Gives what the instrument receives in place of these bytes. */
  sent?(bytes: Buffer): Buffer;
  /** Gives what the driver receives in place of these bytes. `hold` keeps them and all later ones back; `cut` closes halfway. */
  reply?(bytes: Buffer): Buffer | "hold" | "cut";
}

/** Stands between a driver and its instruments' ports. */
export class Proxies {
  tampering: Tampering = {};
  /** Connections that the driver has not closed. */
  open = 0;
  readonly #servers: LoopbackServer[] = [];
  readonly #held: (() => void)[] = [];

  /** Gives the port that leads to `port`. */
  async before(port: number): Promise<number> {
    const server = await listen((client) => {
      const instrument = connect({ host: HOST, port, noDelay: true });
      this.open++;
      // An instrument may hang after a reset, so its side always gets an orderly close.
      client.on("close", () => {
        this.open--;
        instrument.end();
      });
      client.on("data", (bytes: Buffer) => instrument.write(this.tampering.sent?.(bytes) ?? bytes));
      instrument.on("error", () => {}).on("close", () => client.end());
      instrument.on("data", (bytes: Buffer) => {
        if (!client.writable) return;
        const reply = this.#held.length > 0 ? "hold" : (this.tampering.reply?.(bytes) ?? bytes);
        if (reply === "hold") this.#held.push(() => client.writable && client.write(bytes));
        else if (reply === "cut") client.end(bytes.subarray(0, bytes.length >> 1));
        else client.write(reply);
      });
    });
    this.#servers.push(server);
    return server.port;
  }

  /** Ends the tampering, and delivers what was held. */
  mend(): void {
    this.tampering = {};
    for (const deliver of this.#held.splice(0)) deliver();
  }

  async close(): Promise<void> {
    await Promise.all(this.#servers.map((server) => server.close()));
  }
}
