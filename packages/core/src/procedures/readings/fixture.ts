import { blockDiagonal, fixed, fromDb, InputError, interpolateMatrix, locate, pick, range } from "@noisewave/rf";
import { z } from "zod";
import type { NetworkReading } from "../../kernel/contracts/reading.js";
import type { ImportContext, ReadingSpec } from "../../kernel/contracts/reading-spec.js";
import { fileSource } from "../../kernel/readings/sources.js";
import { readingOf } from "../../kernel/readings/specs.js";
import { decibels, temperature } from "../../kernel/recipes/quantities.js";
import { checkNetwork, type NetworkBlock, networkBlock } from "./network-block.js";
import { perturbNetwork } from "./network-errors.js";
import { loadNetwork, networkFileOptions } from "./network-file.js";
import { decibelsOr, EVERY_FREQUENCY } from "./plain-number.js";

const whole = fileSource({ ...networkFileOptions, temperature: temperature.optional() });
const path = fileSource(networkFileOptions);
const pair = z.strictObject({ plus: path, minus: path, temperature: temperature.optional() });

const lossDb = z.number().min(0, "is a loss, so write it without the minus sign").max(100);
const pad = z.strictObject({ loss: decibels.pipe(lossDb), temperature: temperature.optional() });

/** `matchUnknown` marks a pad that the recipe gives by its loss alone. */
export type FixtureBlock = NetworkBlock & { matchUnknown?: boolean };
type FixtureReading = NetworkReading & { matchUnknown?: boolean };
type FixtureSource = number | z.output<typeof whole | typeof pair | typeof pad>;

/** A matched attenuator in each path. */
function padReading({ loss, temperature: temperatureK }: z.output<typeof pad>, paths: number): FixtureReading {
  const ports = range(0, 2 * paths);
  const rows = ports.map((row) => ports.map((col) => (Math.abs(row - col) === paths ? Math.sqrt(fromDb(-loss)) : 0)));
  const s = fixed(EVERY_FREQUENCY.length, rows);
  return { kind: "network", frequencyHz: EVERY_FREQUENCY, s, temperatureK, matchUnknown: true };
}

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
  return readingOf<FixtureBlock, FixtureReading, FixtureSource>(about, {
    kind: "network",
    file: {
      schema: decibelsOr(lossDb, z.union([...whole.options, ...(paths === 2 ? [pair] : []), pad])),
      async load(source, context) {
        if (typeof source === "number") return padReading({ loss: source }, paths);
        if ("loss" in source) return padReading(source, paths);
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
    block: (reading, context) => ({
      ...networkBlock(reading, context, [2 * paths]),
      matchUnknown: reading.matchUnknown,
    }),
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
