import { once } from "node:events";
import { type AddressInfo, createServer, type Socket } from "node:net";
import type { Json } from "@noisewave/core";

export const HOST = "127.0.0.1";

export interface LoopbackServer {
  port: number;
  /** Drops every connection. */
  close(): Promise<void>;
}

/** Listens on a free loopback port. */
export async function listen(serve: (socket: Socket) => void): Promise<LoopbackServer> {
  const sockets = new Set<Socket>();
  const server = createServer({ noDelay: true }, (socket) => {
    sockets.add(socket);
    socket.on("error", () => {}).on("close", () => sockets.delete(socket));
    serve(socket);
  });
  await once(server.listen(0, HOST), "listening");
  return {
    port: (server.address() as AddressInfo).port,
    close() {
      for (const socket of sockets) socket.destroy();
      return new Promise((resolve) => server.close(() => resolve()));
    },
  };
}

/** Calls `take` with each line that arrives, without its line end. */
export function onLines(socket: Socket, take: (line: string) => void): void {
  let rest = "";
  socket.on("data", (chunk: Buffer) => {
    const lines = (rest + chunk.toString("latin1")).split("\n");
    rest = lines.pop() ?? "";
    for (const line of lines) take(line.replace(/\r$/, ""));
  });
}

export const socketAddress = (port: number): string => `TCPIP::${HOST}::${port}::SOCKET`;

/** A copy of a driver's options with every `address`, at any depth, changed. */
export function mapAddresses<Value extends Json>(value: Value, change: (address: string) => string): Value {
  if (Array.isArray(value)) return value.map((item) => mapAddresses(item, change)) as Json as Value;
  if (typeof value !== "object" || value === null) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => [
      key,
      key === "address" && typeof item === "string" ? change(item) : mapAddresses(item as Json, change),
    ]),
  ) as Value;
}

export function addressesIn(value: Json): string[] {
  const found = new Set<string>();
  mapAddresses(value, (address) => {
    found.add(address);
    return address;
  });
  return [...found];
}
