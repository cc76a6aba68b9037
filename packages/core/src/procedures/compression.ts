// A second level refuses compression above 0.05 dB. What is left below that made a gain read low.
import { Formula, fromDb, fuse, type Matrix, normSquared, pick, pointwise, range } from "@noisewave/rf";
import { defineInfluence } from "../kernel/contracts/influence.js";
import type { Errors } from "../kernel/contracts/reading-spec.js";
import { sizeDb } from "./extra-terms.js";
import type { NetworkBlock } from "./readings/network-block.js";
import type { PowerBlock } from "./readings/power.js";

/** A passive part can measure a little over 1, by the VNA's residual errors. */
const ACTIVE_GAIN = 1.2;

/** A passive part passes on at most what goes into a port. */
export function hasGain(s: Matrix): boolean {
  const ports = range(0, s.rows);
  const othersOf = (from: number) => ports.filter((port) => port !== from);
  const passedOn = (from: number) => normSquared(pick(s, othersOf(from), [from]));
  return s.rows > 1 && ports.some((from) => passedOn(from).some((gain) => gain > ACTIVE_GAIN));
}

/** The small-signal power gain over the measured one, in each trial. It is never under 1. */
function shortfalls(errors: Errors): { perTrial: Float64Array } {
  const size = compression.sizesIn(errors).compressionDb;
  const draws = errors.own("compression");
  return { perTrial: pointwise(errors.trials, (t) => fromDb(size * Math.abs(draws[t]))) };
}

const isLeftOut = (errors: Errors): boolean => compression.sizesIn(errors).compressionDb === 0;

/** Only transmissions compress. */
const uncompressed = fuse((s, shortfall) => {
  const ports = range(0, s.rows);
  return [Formula.of(ports.map((i) => ports.map((j) => s.element(i, j).scaled(i === j ? 1 : shortfall.root()))))];
});

function perturbAmplifier(block: NetworkBlock, errors: Errors): NetworkBlock {
  if (block.source !== "bench" || block.deviceSide || isLeftOut(errors)) return block;
  const { s } = block;
  const { width } = errors;
  if (!hasGain({ ...s, points: width, data: s.data.subarray(0, width * 2 * s.rows * s.rows) })) return block;
  return { ...block, s: uncompressed(s, shortfalls(errors))[0] };
}

const product = fuse((a, b) => [a.times(b).real()]);

function perturbTone(block: PowerBlock, errors: Errors): PowerBlock {
  if (block.traces[0].signal !== "tone" || isLeftOut(errors)) return block;
  const [tone, ...others] = block.watts;
  return { ...block, watts: [...product(tone, shortfalls(errors)), ...others] };
}

export const compression: ReturnType<typeof defineInfluence<"compressionDb">> = defineInfluence({
  name: "compression",
  label: "Compression",
  sizes: { compressionDb: { recipe: { key: "compression", schema: sizeDb }, typical: 0.01 } },
  advice: "Lower `networkPower` and `tonePower`, and then state a smaller `uncertainty.compression`.",
  perturb: { network: perturbAmplifier, power: perturbTone },
});
