import { connect, type NoisyNetwork, normSquared } from "@noisewave/rf";
import type { StageContext } from "../kernel/contracts/stage.js";
import { list, optional } from "../kernel/readings/specs.js";
import { fixtureSection } from "./fixture-errors.js";
import { fixture } from "./readings/fixture.js";
import type { NetworkBlock } from "./readings/network-block.js";

/** Cables, probes and fixtures next to the device. Each list is in the order that the signal passes them. */
export const fixtureReadings = (paths: 1 | 2) => ({
  inputFixture: optional(list(fixture("what lies just before the device, to de-embed", paths))),
  outputFixture: optional(list(fixture("what lies just after the device, to de-embed", paths))),
});

export interface Fixtures {
  input?: NoisyNetwork;
  output?: NoisyNetwork;
}

/** The stage that turns the fixtures' files into one noisy network a side, each section at its own temperature. */
export function combineFixtures(
  { inputFixture, outputFixture }: { inputFixture?: NetworkBlock[]; outputFixture?: NetworkBlock[] },
  context: StageContext,
): { fixtures: Fixtures } {
  const combine = (side: string, sections?: NetworkBlock[]) =>
    sections?.map((section, i) => fixtureSection(section, `${side} fixture ${i}`, context)).reduce(connect);
  return { fixtures: { input: combine("input", inputFixture), output: combine("output", outputFixture) } };
}

const MISMATCHED = 0.1;

/** A noise figure belongs to one source impedance, and only noise parameters can move it to another. */
export function warnOfSourceMismatch({ input }: Fixtures, { trial, warn }: StageContext): void {
  if (trial || !input) return;
  const size = normSquared(input.s22).map((sum) => Math.sqrt(sum / input.s22.rows));
  warn(
    "fixture-mismatch",
    `The input fixture shows the device a reflection above ${MISMATCHED}. The noise figure is the device's at that source impedance, not at 50 Ω.`,
    (p) => size[p] > MISMATCHED,
  );
}
