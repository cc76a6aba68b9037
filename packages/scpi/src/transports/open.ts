import type { Address } from "../address.js";
import { ByteStream } from "./byte-stream.js";
import { hislip } from "./hislip.js";
import { rawSocket } from "./raw-socket.js";
import type { Transport } from "./transport.js";
import { findCorePort, vxi11 } from "./vxi11.js";

/** Aborting `signal`, then or later, drops every socket of the transport. */
export async function openTransport(address: Address, signal: AbortSignal): Promise<Transport> {
  const open = (port: number) => ByteStream.open(address.host, port, signal);
  switch (address.transport) {
    case "socket":
      return rawSocket(await open(address.port));
    case "hislip":
      return hislip(() => open(address.port), address.device);
    case "vxi11": {
      const port = address.corePort ?? (await findCorePort(await open(address.portmapper)));
      return vxi11(await open(port), address.device);
    }
  }
}
