// A second level refuses compression above 0.05 dB. What is left below that made a gain read low.
import { fromDb, type Matrix, normSquared, pick, pointwise, range, unset } from "@noisewave/rf";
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
const shortfalls = (errors: Errors): Float64Array =>
  errors.own("compression").map((draw) => fromDb(compression.sizesIn(errors).compressionDb * Math.abs(draw)));

function perturbAmplifier(block: NetworkBlock, errors: Errors): NetworkBlock {
  if (block.source !== "bench" || block.deviceSide) return block;
  const { s } = block;
  const { trials, width } = errors;
  const perPoint = 2 * s.rows * s.rows;
  if (!hasGain({ ...s, points: width, data: s.data.subarray(0, width * perPoint) })) return block;
  const factors = shortfalls(errors).map(Math.sqrt);
  const out = unset(s.points, s.rows);
  for (let t = 0, at = 0; t < trials; t++) {
    for (const end = at + width * perPoint; at < end; at += 2) {
      const isReflection = ((at % perPoint) / 2) % (s.rows + 1) === 0;
      const factor = isReflection ? 1 : factors[t];
      out.data[at] = factor * s.data[at];
      out.data[at + 1] = factor * s.data[at + 1];
    }
  }
  return { ...block, s: out };
}

function perturbTone(block: PowerBlock, errors: Errors): PowerBlock {
  if (block.traces[0].signal !== "tone") return block;
  const [tone, ...others] = block.watts;
  const factors = shortfalls(errors);
  return {
    ...block,
    watts: [pointwise(tone.length, (p) => tone[p] * factors[Math.floor(p / errors.width)]), ...others],
  };
}

export const compression: ReturnType<typeof defineInfluence<"compressionDb">> = defineInfluence({
  name: "compression",
  label: "Compression",
  sizes: { compressionDb: { recipe: { key: "compression", schema: sizeDb }, typical: 0.01 } },
  advice: "Lower `networkPower` and `tonePower`, and then state a smaller `uncertainty.compression`.",
  perturb: { network: perturbAmplifier, power: perturbTone },
});
