import { lookup } from "node:dns/promises";

const LAN_RESOURCE = /^tcpip\d*::(\[[^\]]+\]|[^:,]+)(.*?)(?:::(?:instr|socket))?$/;
const PROLOGIX = /^prlgx-tcpip\d*::([\w.-]+)(?:::(\d+))?::\d+::instr$/;
const HOST_AND_PORT = /^(\[[^\]]+\]|[\w.-]+):(\d+)$/;

async function canonicalHost(written: string): Promise<string> {
  const host = written.replace(/^\[|\]$/g, "");
  const found = await lookup(host, { all: true }).catch(() => []);
  return (found.find(({ family }) => family === 4) ?? found[0])?.address ?? host;
}

/**
 * One spelling of an instrument's address, for its lock. `local` is true of a USB, GPIB or serial one, which means
 * another instrument on another computer. Another transport still gives another address: the serial number covers that.
 */
export async function canonicalAddress(written: string): Promise<{ address: string; local: boolean }> {
  const text = written.trim().toLowerCase();
  // A Prologix adapter has one connection, so the lock is on the adapter and all of its bus.
  const [, host, port = "1234"] = HOST_AND_PORT.exec(text) ?? PROLOGIX.exec(text) ?? [];
  if (host) return { address: `${await canonicalHost(host)}:${Number(port)}`, local: false };
  const [, lanHost, rest] = LAN_RESOURCE.exec(text) ?? [];
  if (lanHost) {
    const device = (rest || "::inst0").replace(/^(::hislip\d+),4880$/, "$1").replace(/^(::inst\d+),111$/, "$1");
    const place = /^::\d+$/.test(device) ? `:${Number(device.slice(2))}` : device;
    return { address: (await canonicalHost(lanHost)) + place, local: false };
  }
  const address = text.replace(/^(usb|gpib)::/, "$10::").replace(/::instr$/, "");
  return { address, local: /^(usb|gpib|asrl)/.test(text) };
}
