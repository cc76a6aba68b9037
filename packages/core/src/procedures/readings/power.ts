import { fuse, InputError } from "@noisewave/rf";
import type { z } from "zod";
import type { PowerReading } from "../../kernel/contracts/reading.js";
import type { Errors, ReadingKind, ReadingSpec } from "../../kernel/contracts/reading-spec.js";
import { readingOf } from "../../kernel/readings/specs.js";
import { type PlacedPower, placePower } from "./channel-mean.js";
import { type DetectedBlock, detectedBlock, gainErrors, gainFactor, scatterOf } from "./detected.js";
import { loadTraces, type TraceSpec, traceFiles } from "./power-file.js";
import { findSpurs } from "./spurs.js";

export interface PowerBlock extends DetectedBlock, PlacedPower {}

/** A later trace's radiometer error is ρ times the first trace's, plus √(1 − ρ²) times one of its own. */
const scattered = fuse((watts, scatter, first, own, coherence, ...ofGain) => {
  const together = coherence.ifAtLeast(1, 1, coherence);
  const draw = together.times(first).plus(together.squared().fromIdentity().root().times(own));
  return [watts.times(gainFactor(ofGain)).times(scatter.times(draw).plus(1)).real()];
});

function perturbPower(block: PowerBlock, errors: Errors): PowerBlock {
  const { coherence, own } = errors;
  // A stated scatter is that of one channel.
  const stated = errors.accuracy.radiometer;
  const radiometer = stated === undefined ? scatterOf(block) : stated / Math.sqrt(block.channels ?? 1);
  const watts = block.traces.map((trace, index) => {
    const from = block.watts[index];
    const gain = gainErrors(block, trace, from, errors);
    const scatter = trace.signal === "noise" ? radiometer : 0;
    const draws = [0, index].map((each) => ({ perTrial: own(`radiometer ${each}`) }));
    const together = (index > 0 && coherence) || 0;
    return scattered(from, scatter, ...draws, together, ...gain)[0];
  });
  return { ...block, watts };
}

function powerKind(specs: readonly TraceSpec[]): ReadingKind<PowerBlock, PowerReading, z.output<typeof traceFiles>> {
  return {
    kind: "power",
    file: { schema: traceFiles, load: (sources, context) => loadTraces(sources, specs, context) },
    block(reading, context) {
      // An earlier run may have read more receivers than this method needs.
      const traces = reading.traces.slice(0, specs.length);
      if (!specs.every(({ signal }, i) => traces[i]?.signal === signal)) {
        throw new InputError(
          `${context.label} does not hold the traces that this method needs (${specs.map((spec) => spec.name).join(", ")}).`,
        );
      }
      return { ...detectedBlock(reading, context), traces, ...placePower(reading, traces.length, context) };
    },
    check({ watts }, findings, label) {
      findings.refuse(
        "reading-missing",
        `${label} holds no valid power: it is missing, overloaded or not above zero.`,
        (p) => watts.some((trace) => !(trace[p] > 0 && Number.isFinite(trace[p]))),
      );
    },
    spurs: findSpurs,
    perturb: perturbPower,
  };
}

/** Noise power on the first receiver, or on both at once in the order (+, −). */
export function noisePower(about: string, receivers: 1 | 2): ReadingSpec<PowerBlock> {
  const names = receivers === 2 ? ["+", "−"] : ["power"];
  return readingOf(about, powerKind(names.map((name, receiver) => ({ name, receiver, signal: "noise" }))));
}

/** Noise power on one receiver, in the order (cold, hot). */
export function coldAndHot(about: string): ReadingSpec<PowerBlock> {
  const kind = powerKind(["cold", "hot"].map((name) => ({ name, receiver: 0, signal: "noise" })));
  return readingOf<PowerBlock, PowerReading, z.output<typeof traceFiles>>(about, {
    ...kind,
    check(block, findings, label) {
      kind.check?.(block, findings, label);
      const [cold, hot] = block.watts;
      findings.refuse(
        "hot-not-above-cold",
        `In ${label}, hot is not above cold. Check that the noise source switches on, and that the traces are in the order (cold, hot).`,
        (p) => hot[p] <= cold[p],
      );
    },
  });
}

/** A tone as a power meter or a receiver reads it, then the source's reference wave. Only a bench gives it. */
export function tonePower(about: string, signal: "absolute" | "tone"): ReadingSpec<PowerBlock> {
  const specs: TraceSpec[] = [
    { name: "tone", receiver: 0, signal },
    { name: "reference", receiver: -1, signal: "tone" },
  ];
  return readingOf(about, { ...powerKind(specs), file: undefined });
}
