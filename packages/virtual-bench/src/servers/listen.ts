import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";

export const HOST = "127.0.0.1";

/** No command comes near this. A longer message ends the connection. */
export const LONGEST_MESSAGE = 1 << 20;

export interface Listener {
  port: number;
  close(): Promise<void>;
}

/** Serves loopback only. When `serve` ends the socket is closed, and when it throws the socket is dropped. */
export async function listen(serve: (socket: Socket) => Promise<void>, port = 0): Promise<Listener> {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true, allowHalfOpen: true }, (socket) => {
    sockets.add(socket);
    socket.on("error", () => {}).on("close", () => sockets.delete(socket));
    serve(socket).then(
      () => socket.end().resume(),
      () => socket.destroy(),
    );
  });
  await once(server.listen(port, HOST), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    async close() {
      for (const socket of sockets) socket.destroy();
      await new Promise((resolve) => server.close(resolve));
    },
  };
}
