import {
  blockDiagonal,
  complex,
  constant,
  fuse,
  largestPowerGain,
  type Matrix,
  powerGainBound,
  range,
  real,
  toDb,
} from "@noisewave/rf";
import { z } from "zod";
import { defineInfluence } from "../../kernel/contracts/influence.js";
import type { BlockContext, Errors, ReadingKind, ReadingSpec } from "../../kernel/contracts/reading-spec.js";
import type { Findings } from "../../kernel/contracts/stage.js";
import { optional, readingOf } from "../../kernel/readings/specs.js";
import { checkNetwork, type NetworkBlock, networkBlock } from "./network-block.js";
import { perturbNetwork } from "./network-errors.js";
import {
  enrTable,
  loadSource,
  type NamedNetwork,
  type SourceReading,
  type StoredPath,
  sourceSchema,
} from "./source-file.js";

/** Parts of one name share the errors of their measurement. */
type Part = NetworkBlock & { name?: string };

/** A termination, and what lies between it and the device. */
export interface SourcePath {
  /** A one-port or a two-port, or a resistance in ohms. */
  termination: Part | number;
  /** The termination's temperature, where it is not the room's. */
  kelvin?: Float64Array;
  /** Whether `kelvin` comes from an ENR. */
  isNoiseSource?: boolean;
  /** From the termination on, each with its first ports towards it. */
  behind?: readonly Part[];
}

export interface SourceBlock {
  /** For messages. */
  label: string;
  /** One path for all of the device's inputs, or one each in the order (+, −). */
  paths: readonly SourcePath[];
}

export const sourceRepeatability = defineInfluence({
  name: "sourceRepeatability",
  label: "Source repeatability",
  advice: "Clean the terminations' connectors and use a torque wrench, or use more sources.",
  sizes: {
    sourceRepeatability: {
      recipe: { key: "sourceRepeatability", schema: z.number().min(0).max(0.5) },
      typical: 0.0005,
    },
  },
});

function pathBlock({ termination, temperatureK, hot, behind }: StoredPath, context: BlockContext): SourcePath {
  const part = (network: NamedNetwork): Part => ({
    ...networkBlock(network, context, [network.s.rows]),
    name: network.name,
  });
  const kelvin = hot ?? temperatureK;
  return {
    termination: typeof termination === "number" ? termination : part(termination),
    kelvin:
      typeof kelvin === "number"
        ? constant(context.frequencyHz.length, kelvin)
        : kelvin && enrTable.block(kelvin, context),
    isNoiseSource: hot !== undefined,
    behind: behind.map(part),
  };
}

/** A real open or short measures a little over 1, by the VNA's residual errors. */
const MOST_REFLECTED_DB = 0.5;

export function checkPath({ termination, behind = [] }: SourcePath, findings: Findings, label: string): void {
  for (const section of behind) checkNetwork(section, findings, `${section.name} of ${label}`, true);
  if (typeof termination === "number") return;
  checkNetwork(termination, findings, label, false);
  if (toDb(powerGainBound(termination.s)) <= MOST_REFLECTED_DB) return;
  const gainDb = largestPowerGain(termination.s).map(toDb);
  findings.refuse(
    "not-passive",
    (p) =>
      `${label} reflects ${gainDb[p].toFixed(2)} dB more than it receives, but a source must be passive. Check that it is the right file and port, and its calibration.`,
    (p) => gainDb[p] > MOST_REFLECTED_DB,
  );
}

const shifted = fuse((value, size, draw) => [value.plus(draw.scaled(size))]);

/** Each connection of a termination differs a little from the one that the VNA saw. */
export function reconnected(s: Matrix, errors: Errors): Matrix {
  const size = sourceRepeatability.sizesIn(errors).sourceRepeatability;
  const drawn = range(0, s.rows).map((port) =>
    complex(errors.own(`connection re ${port}`), errors.own(`connection im ${port}`)),
  );
  return shifted(s, size, { perTrial: blockDiagonal(drawn) })[0];
}

/** States that name one noise source, or one temperature, share its error. */
function perturbKelvin(kelvin: Float64Array, { termination, isNoiseSource }: SourcePath, errors: Errors): Float64Array {
  const { accuracy, shared } = errors;
  if (isNoiseSource) return enrTable.perturb(kelvin, { ...errors, own: (key) => shared(`source ${key}`) });
  const name = typeof termination === "number" ? termination : termination.name;
  const draws = shared(`source temperature ${name} ${kelvin[0]}`);
  return real(shifted(kelvin, accuracy.ambientK, { perTrial: draws })[0]);
}

function perturbPath(path: SourcePath, errors: Errors): SourcePath {
  const { termination, kelvin, behind } = path;
  const asMeasured = (part: Part): Part =>
    perturbNetwork(part, { ...errors, own: (key) => errors.shared(`source part ${part.name} ${key}`) });
  return {
    ...path,
    termination:
      typeof termination === "number"
        ? termination
        : { ...termination, s: reconnected(asMeasured(termination).s, errors) },
    kelvin: kelvin && perturbKelvin(kelvin, path, errors),
    behind: behind?.map(asMeasured),
  };
}

function sourceKind(mostInputs: 1 | 2): ReadingKind<SourceBlock, SourceReading, z.output<typeof sourceSchema>> {
  return {
    kind: "source",
    file: { schema: sourceSchema, load: (source, context) => loadSource(source, mostInputs, context) },
    block: ({ paths }, context) => ({ label: context.label, paths: paths.map((path) => pathBlock(path, context)) }),
    check({ paths }, findings, label) {
      for (const path of paths) checkPath(path, findings, label);
    },
    perturb: (block, errors) => ({
      ...block,
      paths: block.paths.map((path, i) => perturbPath(path, { ...errors, own: (key) => errors.own(`${i} ${key}`) })),
    }),
  };
}

/** What drives the device in one state: a one-port, a pair of them, or a two-port. `noisySource` gives its waves. */
export const sourceReading = (about: string, mostInputs: 1 | 2 = 2): ReadingSpec<SourceBlock> =>
  readingOf(about, sourceKind(mostInputs));

/** For `data.targetSource`. It is a question and not a measurement, so it has no errors. */
export const targetSourceReading = (mostInputs: 1 | 2 = 2): ReadingSpec<SourceBlock | undefined> =>
  optional(
    readingOf("the source to predict the noise behind: a file, or a resistance such as 200 ohm", {
      ...sourceKind(mostInputs),
      perturb: undefined,
    }),
  );
