// A second level refuses compression above 0.05 dB. What is left below that made a gain read low.
import { Formula, fromDb, fuse, type Matrix, normSquared, pick, pointwise, productOf, range } from "@noisewave/rf";
import { defineInfluence } from "../kernel/contracts/influence.js";
import type { Errors } from "../kernel/contracts/reading-spec.js";
import { sizeDb } from "./extra-terms.js";
import type { NetworkBlock } from "./readings/network-block.js";
import type { PowerBlock } from "./readings/power.js";

/** A passive part can measure a little over 1, by the VNA's residual errors. */
const ACTIVE_GAIN = 1.2;

const othersOf = (from: number, ports: number): number[] => range(0, ports).filter((port) => port !== from);

/** A passive part passes on at most what goes into a port. */
export function hasGain(s: Matrix): boolean {
  const ports = range(0, s.rows);
  const passedOn = (from: number) => normSquared(pick(s, othersOf(from, s.rows), [from]));
  return s.rows > 1 && ports.some((from) => passedOn(from).some((gain) => gain > ACTIVE_GAIN));
}

/** The small-signal power gain over the measured one, in each trial. It is never under 1. */
function shortfalls(errors: Errors): { perTrial: Float64Array } {
  const size = compression.sizesIn(errors).compressionDb;
  const draws = errors.own("compression");
  return { perTrial: pointwise(errors.trials, (t) => fromDb(size * Math.abs(draws[t]))) };
}

const isLeftOut = (errors: Errors): boolean => compression.sizesIn(errors).compressionDb === 0;

/** Only transmissions compress, and only where `hasGain` would hold. */
const uncompressed = fuse((s, shortfall) => {
  const ports = range(0, s.rows);
  const passedOn = ports.map((from) => s.pick(othersOf(from, s.rows), [from]).squared());
  const factor = passedOn.reduce((a, b) => a.ifAtLeast(b, a, b)).ifAtLeast(ACTIVE_GAIN, shortfall.root(), 1);
  return [Formula.of(ports.map((i) => ports.map((j) => s.element(i, j).scaled(i === j ? 1 : factor))))];
});

function perturbAmplifier(block: NetworkBlock, errors: Errors): NetworkBlock {
  if (block.source !== "bench" || block.deviceSide || block.s.rows === 1 || isLeftOut(errors)) return block;
  return { ...block, s: uncompressed(block.s, shortfalls(errors))[0] };
}

function perturbTone(block: PowerBlock, errors: Errors): PowerBlock {
  if (block.traces[0].signal !== "tone" || isLeftOut(errors)) return block;
  const [tone, ...others] = block.watts;
  return { ...block, watts: [productOf(tone, shortfalls(errors)), ...others] };
}

export const compression: ReturnType<typeof defineInfluence<"compressionDb">> = defineInfluence({
  name: "compression",
  label: "Compression",
  sizes: { compressionDb: { recipe: { key: "compression", schema: sizeDb }, typical: 0.01 } },
  advice: "Lower `networkPower` and `tonePower`, and then state a smaller `uncertainty.compression`.",
  perturb: { network: perturbAmplifier, power: perturbTone },
});
