import type { Socket } from "node:net";
import { setTimeout as delay } from "node:timers/promises";
import type { Fault } from "../faults.js";

const PAUSE_MS = 5;

/** Resolves when the system has the bytes, so that a client that never reads cannot fill our memory. */
const write = (socket: Socket, bytes: Buffer) => new Promise((resolve) => socket.write(bytes, resolve));

/** A wait that does not keep the process alive. */
export const pause = (milliseconds: number) => delay(Math.min(milliseconds, 2 ** 31 - 1), undefined, { ref: false });

/** Sends a framed reply, as well or as badly as `fault` says. */
export async function deliver(socket: Socket, bytes: Buffer, fault?: Fault): Promise<void> {
  const half = Math.ceil(bytes.length / 2);
  switch (fault?.kind) {
    case "time-out":
      return;
    case "dropped-connection":
      await write(socket, bytes.subarray(0, half));
      socket.destroy();
      return;
    case "split-reply": {
      const cuts = [...new Set([0, 1, 3, half, bytes.length - 1, bytes.length])].sort((a, b) => a - b);
      for (let piece = 1; piece < cuts.length; piece++) {
        await write(socket, bytes.subarray(cuts[piece - 1], cuts[piece]));
        await pause(PAUSE_MS);
      }
      return;
    }
    case "delayed-reply":
      await pause(1000 * fault.delay);
  }
  await write(socket, bytes);
}
