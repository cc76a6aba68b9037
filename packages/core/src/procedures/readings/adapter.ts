import { z } from "zod";
import type { NetworkReading, Reading } from "../../kernel/contracts/reading.js";
import type { ReadingSpec } from "../../kernel/contracts/reading-spec.js";
import { filePath } from "../../kernel/readings/sources.js";
import { readingOf } from "../../kernel/readings/specs.js";
import { decibels, quantity } from "../../kernel/recipes/quantities.js";
import { checkNetwork, type NetworkBlock, networkBlock } from "./network-block.js";
import { perturbNetwork } from "./network-errors.js";
import { loadNetwork, networkFileOptions } from "./network-file.js";

/** A matched line, one way. */
export interface Line {
  delaySeconds: number;
  lossDb: number;
}

/** With neither a network nor a line, the bench has no adapter. */
interface Adapter<Network> {
  network?: Network;
  line?: Line;
  /** Whether the power sensor was behind it too. */
  onSensor: boolean;
}

export type AdapterBlock = Adapter<NetworkBlock>;
type AdapterReading = Reading & Adapter<NetworkReading>;

const delay = quantity("an adapter's delay", "60 ps", { ps: 1e-12, ns: 1e-9 }, (seconds) => seconds >= 0);
const loss = decibels.refine((db) => db >= 0, "cannot be negative: write a loss as in 0.05 dB");
const onSensor = z.boolean().default(true);

const source = z.union(
  [
    filePath,
    z.strictObject({ file: filePath, encoding: z.string().optional(), ...networkFileOptions, onSensor }),
    z.strictObject({ delay, loss: loss.prefault("0 dB"), onSensor }),
  ],
  { error: "write none, a .s2p file, or a delay and a loss as in { delay: 60 ps, loss: 0.05 dB }" },
);

/** A two-port with its port 1 on the VNA's cable, from a file or as a delay and a loss, or `none`. */
export function adapter(about: string): ReadingSpec<AdapterBlock> {
  const kind = "adapter";
  return readingOf<AdapterBlock, AdapterReading, z.output<typeof source>>(about, {
    kind,
    file: {
      schema: source,
      async load(written, context) {
        if (written === "none") return { kind, onSensor: true };
        const given = typeof written === "string" ? { file: written, onSensor: true } : written;
        const { onSensor } = given;
        if ("delay" in given) return { kind, onSensor, line: { delaySeconds: given.delay, lossDb: given.loss } };
        return { kind, onSensor, network: await loadNetwork(given, { input: 1, output: 1 }, context) };
      },
    },
    block: ({ network, line, onSensor }, context) => ({
      network: network && networkBlock(network, context, [2]),
      line,
      onSensor,
    }),
    check: ({ network }, findings, label) => network && checkNetwork(network, findings, label, true),
    perturb: (block, errors) => (block.network ? { ...block, network: perturbNetwork(block.network, errors) } : block),
  });
}
