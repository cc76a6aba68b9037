import { blockDiagonal, InputError, interpolateMatrix, locate, pick } from "@noisewave/rf";
import { z } from "zod";
import type { NetworkReading } from "../../kernel/contracts/reading.js";
import type { ImportContext, ReadingSpec } from "../../kernel/contracts/reading-spec.js";
import { fileSource } from "../../kernel/readings/sources.js";
import { readingOf } from "../../kernel/readings/specs.js";
import { temperature } from "../../kernel/recipes/quantities.js";
import { checkNetwork, type NetworkBlock, networkBlock } from "./network-block.js";
import { perturbNetwork } from "./network-errors.js";
import { loadNetwork, networkFileOptions } from "./network-file.js";

const whole = fileSource({ ...networkFileOptions, temperature: temperature.optional() });
const path = fileSource(networkFileOptions);
const pair = z.strictObject({ plus: path, minus: path, temperature: temperature.optional() });

/** Two two-ports as one four-port, on the frequencies of both that they share. */
async function loadPair({ plus, minus }: z.output<typeof pair>, context: ImportContext): Promise<NetworkReading> {
  const groups = { input: 1, output: 1 };
  const paths = [await loadNetwork(plus, groups, context), await loadNetwork(minus, groups, context)];
  const covered = (hertz: number) =>
    paths.every(({ frequencyHz: grid }) => hertz >= grid[0] && hertz <= grid[grid.length - 1]);
  const frequencyHz = Float64Array.from(new Set(paths.flatMap((one) => [...one.frequencyHz])))
    .filter(covered)
    .sort();
  if (frequencyHz.length === 0) throw new InputError(`${plus.file} and ${minus.file} share no frequencies.`);
  const both = blockDiagonal(paths.map((one) => interpolateMatrix(one.s, locate(one.frequencyHz, frequencyHz)).matrix));
  return { kind: "network", frequencyHz, s: pick(both, [0, 2, 1, 3]) };
}

/** A cable, probe or fixture at its own temperature, with the signal going from its first ports to its last. */
export function fixture(about: string, paths: 1 | 2): ReadingSpec<NetworkBlock> {
  return readingOf<NetworkBlock, NetworkReading, z.output<typeof whole | typeof pair>>(about, {
    kind: "network",
    file: {
      schema: paths === 2 ? z.union([...whole.options, pair]) : whole,
      async load(source, context) {
        if ("plus" in source) return { ...(await loadPair(source, context)), temperatureK: source.temperature };
        if (paths === 2 && /\.s2p$/i.test(source.file)) {
          throw new InputError(
            `${source.file} is one path of two. Give a .s4p, or \`{ plus: ${source.file}, minus: … }\`.`,
          );
        }
        return {
          ...(await loadNetwork(source, { input: paths, output: paths }, context)),
          temperatureK: source.temperature,
        };
      },
    },
    block: (reading, context) => networkBlock(reading, context, [2 * paths]),
    check(block, findings, label) {
      checkNetwork(block, findings, label, true);
      const { s } = block;
      const power = (p: number, row: number, col: number) => {
        const at = ((p * s.rows + row) * s.cols + col) * 2;
        return s.data[at] ** 2 + s.data[at + 1] ** 2;
      };
      findings.refuse(
        "fixture-ports",
        `${label} passes more from port 1 to port 2 than to its outputs. If it runs 1 → 2 and 3 → 4, add \`ports: { input: [1, 3], output: [2, 4] }\` to it.`,
        (p) => paths === 2 && power(p, 1, 0) > power(p, 2, 0) + power(p, 3, 0),
      );
    },
    perturb: perturbNetwork,
  });
}
