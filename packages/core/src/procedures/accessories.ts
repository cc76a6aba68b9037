import type { Accessory, Part, Wiring } from "../kernel/contracts/wiring.js";
import { splitTerminal } from "../kernel/wiring/terminal.js";

const RECEIVER = /^receiver\d$/;
/** These all fit the amplifier, and so have like connectors: a receiver, the VNA and the analyzer by their cables' ends. */
const PLUG = /^(vna|receiver\d|analyzer|sensor|noiseSource)$/;
const HYBRIDS = ["inputCoupler", "outputCoupler"];

const preamplifier = (part: string): Accessory => ({
  label: "preamplifier in",
  kind: "preamplifier",
  part,
  instruction:
    "Each noise receiver must have its preamplifier in and powered. It is the receiver of the VNA port with its number, " +
    "and its input is the end of the cable that goes to the amplifier.",
});

const BYPASS: Accessory = {
  label: "preamplifiers out",
  kind: "bypass",
  part: "vna",
  instruction: "Any preamplifiers must be out of the VNA's receiver paths.",
};

const sigmaLoad = (part: string, { label }: Part): Accessory => ({
  label: "50 Ω load on Σ",
  kind: "load",
  part,
  instruction: `The ${label}'s Σ port must have a 50 Ω load, the same one in every step.`,
});

const dcBlocks = (part: string): Accessory => ({
  label: "DC blocks",
  kind: "dc-block",
  part,
  instruction:
    "Each port of the amplifier that carries DC must have a DC block. The blocks stay on it in every step, and count as part of it.",
});

const supply = (part: string): Accessory => ({
  label: "supply on",
  kind: "supply",
  part,
  instruction: "Switch the amplifier's supply on last, at the same settings in every step, and let it warm up.",
  precaution: "Switch the amplifier's supply off before you touch a cable.",
});

const adapter = (part: string, ends: readonly string[]): Accessory => ({
  label: "adapter if needed",
  kind: "adapter",
  part,
  instruction: `If the connectors of ${ends.join(" and ")} do not mate, join them with an adapter: the same one in every step.`,
});

const noAdapter = (part: string, { label }: Part): Accessory => ({
  label: "no adapter",
  kind: "reference-plane",
  part,
  instruction: `The ${label} must sit right where the VNA was calibrated: an adapter between them turns its reflection.`,
});

function accessoriesOfLink(ends: readonly string[], parts: Wiring["parts"]): Accessory[] {
  if (!ends.every((name) => name in parts)) return [];
  const labels = ends.map((name) => (RECEIVER.test(name) ? "" : "the ") + parts[name].label);
  if (ends.every((name) => PLUG.test(name))) return [adapter(ends[1], labels)];
  const termination = ends.find((name) => ["source", "load"].includes(parts[name].kind));
  return termination && ends.includes("vna") ? [noAdapter(termination, parts[termination])] : [];
}

function accessoriesOfPart(name: string, part: Part): Accessory[] {
  if (RECEIVER.test(name)) return [preamplifier(name)];
  if (HYBRIDS.includes(name)) return [sigmaLoad(name, part)];
  return part.kind === "amplifier" ? [dcBlocks(name), supply(name)] : [];
}

/** What a wiring needs besides its links. `parts` are those of its parts that are built in. */
export function accessoriesOf(links: Wiring["links"], parts: Wiring["parts"]): Accessory[] {
  const linked = links.map((link) => link.map((terminal) => splitTerminal(terminal).part));
  const onTestPorts = "vna" in parts && !Object.keys(parts).some((name) => name === "sensor" || RECEIVER.test(name));
  const all = [
    ...linked.flatMap((ends) => accessoriesOfLink(ends, parts)),
    ...(onTestPorts ? [BYPASS] : []),
    ...Object.entries(parts).flatMap(([name, part]) => accessoriesOfPart(name, part)),
  ];
  return [...all.filter(({ kind }) => kind !== "supply"), ...all.filter(({ kind }) => kind === "supply")];
}
