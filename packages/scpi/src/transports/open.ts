import type { Address } from "../address.js";
import { ByteStream } from "./byte-stream.js";
import { hislip } from "./hislip.js";
import { prologix } from "./prologix.js";
import { rawSocket } from "./raw-socket.js";
import type { Transport } from "./transport.js";
import { visa } from "./visa.js";
import { findCorePort, vxi11 } from "./vxi11.js";

/** Aborting `signal`, then or later, drops every socket of the transport. */
export async function openTransport(address: Address, signal: AbortSignal): Promise<Transport> {
  if (address.transport === "visa") return visa(address.resource, signal);
  const open = (port: number) => ByteStream.open(address.host, port, signal);
  switch (address.transport) {
    case "socket":
      return rawSocket(await open(address.port));
    case "prologix":
      return prologix(address.host, address.port, address.gpib, signal);
    case "hislip":
      return hislip(() => open(address.port), address.device);
    case "vxi11": {
      const port = address.corePort ?? (await findCorePort(await open(address.portmapper)));
      return vxi11(await open(port), address.device);
    }
  }
}
