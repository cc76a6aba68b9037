import type { ScpiDevice } from "../scpi/device.js";
import { deliver } from "./deliver.js";
import { type Listener, listen } from "./listen.js";
import { Reader } from "./reader.js";

/** SCPI on a plain TCP port, where a line feed ends each message. */
export const serveRaw = (device: ScpiDevice, port = 0): Promise<Listener> =>
  listen(async (socket) => {
    const reader = new Reader(socket);
    for (let line = await reader.line(); line !== undefined; line = await reader.line()) {
      const reply = await device.execute(line);
      if (reply)
        await deliver(socket, reply.stale ? Buffer.concat([reply.stale, reply.bytes]) : reply.bytes, reply.fault);
    }
  }, port);
