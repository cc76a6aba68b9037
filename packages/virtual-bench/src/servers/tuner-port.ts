import type { Socket } from "node:net";
import type { Controller } from "../instruments/tuner/controller.js";
import { deliver } from "./deliver.js";
import { type Listener, listen } from "./listen.js";
import { Reader } from "./reader.js";

export interface TunerPort extends Listener {
  readonly connected: boolean;
  /** True after a client vanished without closing. Nobody is served again until a power cycle. */
  readonly wedged: boolean;
  powerCycle(): void;
}

/** Serves one client at a time. Others are connected, and hear nothing until it is their turn. */
export async function serveTuner(powerOn: () => Controller): Promise<TunerPort> {
  let controller = powerOn();
  let wedged = false;
  let client: Socket | undefined;
  const waiting = new Map<Socket, () => void>();

  const admit = () => {
    const [next] = waiting;
    if (client || wedged || !next) return;
    [client] = next;
    waiting.delete(client);
    next[1]();
  };

  async function converse(socket: Socket): Promise<void> {
    const reader = new Reader(socket);
    controller.notify = (text) => socket.writable && !socket.readableEnded && socket.write(text);
    socket.write(controller.greeting);
    for (let line = await reader.line(); line !== undefined; line = await reader.line()) {
      const { bytes, stale, fault } = controller.execute(line);
      await deliver(socket, stale ? Buffer.concat([stale, bytes]) : bytes, fault);
    }
  }

  const listener = await listen(async (socket) => {
    let reset = false;
    socket.on("error", () => {
      reset = !socket.readableEnded;
    });
    const admitted = await new Promise<boolean>((resolve) => {
      const leave = () => waiting.delete(socket) && resolve(false);
      waiting.set(socket.on("end", leave).on("close", leave), () => resolve(true));
      admit();
    });
    if (!admitted) return;
    try {
      await converse(socket);
    } finally {
      if (client === socket) [client, wedged] = [undefined, reset];
      admit();
    }
  });

  return {
    ...listener,
    get connected() {
      return client !== undefined;
    },
    get wedged() {
      return wedged;
    },
    powerCycle() {
      for (const socket of [client, ...waiting.keys()]) socket?.destroy();
      [client, wedged, controller] = [undefined, false, powerOn()];
    },
  };
}
