import { InputError, pick, range } from "@noisewave/rf";
import type { NetworkReading } from "../../kernel/contracts/reading.js";
import type { ReadingSpec } from "../../kernel/contracts/reading-spec.js";
import { fileSource } from "../../kernel/readings/sources.js";
import { readingOf } from "../../kernel/readings/specs.js";
import { checkNetwork, type NetworkBlock, networkBlock, noiseBlock } from "./network-block.js";
import { perturbNetwork } from "./network-errors.js";
import {
  loadNetwork,
  type NetworkFile,
  networkFileOptions,
  type PortGroups,
  portCount,
  readNetworkFile,
} from "./network-file.js";

export interface NetworkOptions {
  /** The groups that a port map names, with their sizes, in noisewave's order. */
  ports: PortGroups;
  /** A `device` takes the recipe's `ports`. A `passive` part is refused if it has gain. A `tuner` is passive, and its later half of ports errs at each move. */
  role?: "device" | "passive" | "tuner";
}

/** S-parameters, interpolated to the results' frequencies. */
export function network(about: string, { ports, role }: NetworkOptions): ReadingSpec<NetworkBlock> {
  const count = portCount(ports);
  return readingOf<NetworkBlock, NetworkReading, NetworkFile>(about, {
    kind: "network",
    file: {
      schema: fileSource(networkFileOptions),
      load: (source, context) =>
        loadNetwork(
          { ...source, ports: source.ports ?? (role === "device" ? context.ports : undefined) },
          ports,
          context,
          { passive: role === "passive" },
        ),
    },
    block(reading, context) {
      const block = networkBlock(reading, context, [count]);
      return role === "tuner" ? { ...block, deviceSide: pick(block.s, range(count / 2, count)) } : block;
    },
    check: (block, findings, label) => checkNetwork(block, findings, label, role === "passive" || role === "tuner"),
    perturb: perturbNetwork,
  });
}

/** A 3-port: 1 and 2 balanced, 3 the Δ port. */
export const hybrid = (about: string): ReadingSpec<NetworkBlock> =>
  network(about, { ports: { balanced: 2, delta: 1 }, role: "passive" });

/** A receiver's match from a `.s1p`, or its match and noise parameters from a `.s2p`. `ports` names another port than 1. The block's `s` is 1×1. */
export function receiver(about: string): ReadingSpec<NetworkBlock> {
  return readingOf<NetworkBlock, NetworkReading, NetworkFile>(about, {
    kind: "network",
    file: {
      schema: fileSource(networkFileOptions),
      async load(source, context) {
        const { file, ports } = source;
        if (ports && Object.values(ports).join() !== "1") return loadNetwork(source, { input: 1 }, context);
        const network = await readNetworkFile(source, context);
        if (network.s.rows > 2 && !ports) {
          throw new InputError(
            `${file} has ${network.s.rows} ports. Give a receiver as a .s1p, or as a .s2p with noise parameters.`,
          );
        }
        return { kind: "network", frequencyHz: network.frequencyHz, s: pick(network.s, [0]), noise: network.noise };
      },
    },
    block: (reading, context) => ({ ...networkBlock(reading, context, [1]), noise: noiseBlock(reading, context) }),
    check(block, findings, label) {
      checkNetwork(block, findings, label, true);
      const { noise } = block;
      if (!noise) return;
      findings.refuse(
        "receiver-unphysical",
        `The noise parameters of ${label} are missing or unphysical.`,
        (p) => !(noise.fMin[p] >= 1 && noise.rnOhm[p] >= 0 && Math.hypot(noise.gammaOptRe[p], noise.gammaOptIm[p]) < 1),
      );
    },
    perturb: perturbNetwork,
  });
}
