import type { Accessory, Part, Terminal, Wiring } from "../kernel/contracts/wiring.js";
import { splitTerminal } from "../kernel/wiring/terminal.js";
import { accessoriesOf } from "./accessories.js";

const left = (...labels: string[]) => labels.map((label) => ({ label, side: "left" as const }));
const right = (...labels: string[]) => labels.map((label) => ({ label, side: "right" as const }));
const load: Part = { label: "50 Ω load", kind: "load", ports: right("") };
const termination = (label: string): Part => ({ label, kind: "source", ports: right("") });
const sourceSwitch = (label: string): Part => ({ label, kind: "source", ports: right("common port") });
const receiver = (port: number): Part => ({
  label: `noise receiver ${port}`,
  kind: "instrument",
  ports: left("input"),
});

/** The parts that the built-in procedures name, and that the virtual bench can wire. */
export const PARTS = {
  vna: { label: "VNA", kind: "instrument", ports: [...right("port 1", "port 2"), ...left("port 3", "port 4")] },
  /** A VNA port's receiver as it is set up for noise, with its preamplifier. */
  receiver1: receiver(1),
  receiver2: receiver(2),
  receiver3: receiver(3),
  receiver4: receiver(4),
  calUnit: {
    label: "cal unit",
    kind: "instrument",
    ports: [...left("port 1", "port 2"), ...right("port 3", "port 4")],
  },
  sensor: { label: "power sensor", kind: "instrument", ports: left("") },
  analyzer: { label: "analyzer", kind: "instrument", ports: left("RF input") },
  noiseSource: { label: "noise source", kind: "source", ports: right("") },
  dut: {
    label: "amplifier",
    kind: "amplifier",
    ports: [...left("input +", "input −"), ...right("output +", "output −")],
  },
  twoPortDut: { label: "amplifier", kind: "amplifier", ports: [...left("input"), ...right("output")] },
  singleInputDut: {
    label: "amplifier",
    kind: "amplifier",
    ports: [...left("input"), ...right("output +", "output −")],
  },
  singleOutputDut: {
    label: "amplifier",
    kind: "amplifier",
    ports: [...left("input +", "input −"), ...right("output")],
  },
  inputCoupler: { label: "input hybrid", kind: "hybrid", ports: [...right("0° port", "180° port"), ...left("Δ port")] },
  outputCoupler: {
    label: "output hybrid",
    kind: "hybrid",
    ports: [...left("0° port", "180° port"), ...right("Δ port")],
  },
  splitter: { label: "splitter", kind: "hybrid", ports: [...right("output 1", "output 2"), ...left("input")] },
  tuner: {
    label: "tuner",
    kind: "tuner",
    ports: [...left("path A load side", "path B load side"), ...right("path A device side", "path B device side")],
  },
  /** A single tuner, or path A of a differential one. */
  singleTuner: { label: "tuner", kind: "tuner", ports: [...left("load side"), ...right("device side")] },
  load1: load,
  load2: load,
  load3: load,
  load4: load,
  /** With `load1` and `load2`, a kit of terminations for each input of the device. */
  open1: termination("open A"),
  open2: termination("open B"),
  short1: termination("short A"),
  short2: termination("short B"),
  lineOpen1: termination("line with open A"),
  lineOpen2: termination("line with open B"),
  lineShort1: termination("line with short A"),
  lineShort2: termination("line with short B"),
  /** Its positions from 1: a load, an open, a short, a line with an open, a line with a short, and a mismatched load. */
  switch1: sourceSwitch("source switch A"),
  switch2: sourceSwitch("source switch B"),
} as const satisfies Record<string, Part>;

/**
 * A wiring from its links, each written from the left to the right, with the accessories that the built-in parts need.
 * `parts` adds to `PARTS`, and `accessories` to those.
 */
export function wire(
  links: Wiring["links"],
  extras: { parts?: Record<string, Part>; note?: string; accessories?: readonly Accessory[] } = {},
): Wiring {
  const known: Record<string, Part> = { ...PARTS, ...extras.parts };
  const parts: Record<string, Part> = {};
  const used = new Set<Terminal>();
  for (const terminal of links.flat()) {
    const { part, port } = splitTerminal(terminal);
    if (!known[part]?.ports[port - 1]) throw new RangeError(`No part has the terminal ${terminal}`);
    if (used.has(terminal)) throw new RangeError(`The terminal ${terminal} is wired twice`);
    used.add(terminal);
    // A plan is plain data, so a `PartDefinition` leaves its `simulate` behind.
    const { label, kind, ports } = known[part];
    parts[part] = { label, kind, ports };
  }
  const builtIn = Object.fromEntries(Object.entries(parts).filter(([name]) => Object.hasOwn(PARTS, name)));
  const accessories = [...(extras.accessories ?? []), ...accessoriesOf(links, builtIn)];
  return extras.note ? { parts, links, accessories, note: extras.note } : { parts, links, accessories };
}
