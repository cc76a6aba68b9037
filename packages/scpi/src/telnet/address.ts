import { z } from "zod";

const HOST = String.raw`(\[[0-9a-f:.]+\]|[\w.-]+)`;
const FORMS = [new RegExp(`^${HOST}(?::(\\d+))?$`, "i"), new RegExp(`^TCPIP\\d*::${HOST}::(\\d+)::SOCKET$`, "i")];

/** Undefined if the text is no address. */
export function readEndpoint(address: string): { host: string; port: number } | undefined {
  const [, host, digits = "23"] = FORMS.map((form) => form.exec(address.trim())).find(Boolean) ?? [];
  const port = Number(digits);
  return host && port >= 1 && port <= 65_535 ? { host: host.replace(/^\[|\]$/g, "").toLowerCase(), port } : undefined;
}

/** The same for all ways to write one controller's address. */
export const telnetKey = (address: string): string => JSON.stringify(readEndpoint(address));

/** A schema for `HOST` (port 23) or `HOST:PORT`, which it leaves as text. */
export const telnetAddress = z
  .string({ error: "needs the controller's address, as HOST or HOST:PORT" })
  .refine(readEndpoint, "write the controller's address as HOST or HOST:PORT");
