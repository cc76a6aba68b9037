import { FILE_LIMITS } from "../limits.js";
import { fault } from "../source.js";
import { type Header, startsNumber } from "./header.js";
import type { Scanner } from "./scanner.js";

export interface PortCount {
  ports: number;
  /** What to do about a record of the wrong length. */
  remedy: string;
}

const recordLength = (ports: number) => 1 + 2 * ports * ports;

/** From [Number of Ports], else from an extension such as `.s4p`, else from the shape of the first record. */
export function countPorts(scanner: Scanner, header: Header, name: string): PortCount {
  const extension = /\.[syzhg](\d+)p$/i.exec(name)?.[1];
  const named = header.ports ?? (extension === undefined ? undefined : Number(extension));
  const seen = header.matrix === "full" ? portsByShape(scanner.fork()) : undefined;
  const ports = named ?? seen;
  if (ports === undefined) {
    throw fault(name, scanner.line, "the number of ports is unclear. Give the file an extension such as .s2p or .s4p.");
  }
  if (ports < 1 || ports > FILE_LIMITS.ports) {
    throw fault(name, undefined, `${ports} ports are outside the limits of 1 to ${FILE_LIMITS.ports}. Export fewer.`);
  }
  if (seen === undefined || seen === ports) return { ports, remedy: "Mend the line, or export the file again." };
  const fix = header.ports ? "correct [Number of Ports]" : `rename the file to .s${seen}p`;
  const remedy = `The data look like a ${seen}-port's: if they are, ${fix}.`;
  // Three one-port records would pass for one two-port record.
  if (header.points === undefined && recordLength(ports) % recordLength(seen) === 0) {
    throw fault(name, scanner.line, `the file claims ${ports} ports. ${remedy}`);
  }
  return { ports, remedy };
}

/** A record's first line has the frequency and pairs, an odd count. The lines that continue it have an even count. */
function portsByShape(scanner: Scanner): number | undefined {
  let values = scanner.count();
  while (values <= recordLength(FILE_LIMITS.ports) && startsNumber(scanner.peek())) {
    const count = scanner.count();
    if (count % 2) break;
    values += count;
  }
  const ports = Math.sqrt((values - 1) / 2);
  return Number.isInteger(ports) && ports > 0 ? ports : undefined;
}
