import type { Terminal, Wiring } from "../contracts/wiring.js";
import { splitTerminal } from "./terminal.js";

type Link = Wiring["links"][number];

/** The same for a link whichever way round it is written. */
export const linkKey = (link: Link): string => [...link].sort().join(" ");

/** The same for wirings that the operator cannot tell apart. */
export const wiringKey = ({ links, accessories = [], note }: Wiring): string =>
  [...links.map(linkKey).sort(), ...accessories.map(({ instruction }) => instruction).sort(), note].join();

export const sameWiring = (a: Wiring, b: Wiring | undefined): boolean =>
  a === b || (b !== undefined && wiringKey(a) === wiringKey(b));

function nameOf(wiring: Wiring, terminal: Terminal): string {
  const { part: id, port } = splitTerminal(terminal);
  const { label, kind, ports } = wiring.parts[id];
  if (kind === "load") return `a ${label}`;
  const owner = /\d$/.test(label) ? label : `the ${label}`;
  return ports[port - 1].label ? `${owner}'s ${ports[port - 1].label}` : owner;
}

/** What the operator must undo, connect and leave, a sentence each. */
export function describeWiring(wiring: Wiring, previous?: Wiring): string[] {
  const [now, before] = [new Set(wiring.links.map(linkKey)), new Set(previous?.links.map(linkKey))];
  const undone = previous?.links.filter((link) => !now.has(linkKey(link))) ?? [];
  const kept = wiring.links.some((link) => before.has(linkKey(link)));
  const undo =
    previous && kept ? undone.map(([a, b]) => `Take ${nameOf(previous, a)} off ${nameOf(previous, b)}.`) : [];
  const { accessories = [] } = wiring;
  return [
    ...new Set([...(previous?.accessories ?? []), ...accessories].flatMap(({ precaution }) => precaution ?? [])),
    ...(previous && !kept ? ["Undo the last step's connections."] : undo),
    ...wiring.links
      .filter((link) => !before.has(linkKey(link)))
      .map(([a, b]) => `Connect ${nameOf(wiring, a)} to ${nameOf(wiring, b)}.`),
    ...(kept ? ["Leave the other connections as they are."] : []),
    ...(previous ? [] : ["Nothing else must be connected to these parts."]),
    ...(wiring.note ? [wiring.note] : []),
    ...new Set(accessories.map(({ instruction }) => instruction)),
  ];
}
