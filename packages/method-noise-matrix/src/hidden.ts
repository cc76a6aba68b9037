// Results that the readings hide are left empty, and those that they hardly show bring a warning.
import type { StageContext } from "@noisewave/core";
import { range } from "@noisewave/rf";
import { missingSources, requestFor } from "./missing-sources.js";
import type { Observations } from "./observations.js";

/** The standard deviations, as shares of a quantity's size, from which it is weakly seen and hidden. */
export interface Sight {
  weak: number;
  hidden: number;
}

export const emptiedWhereHidden = (values: Float64Array, deviation: Float64Array, { hidden }: Sight): Float64Array =>
  values.map((value, p) => (deviation[p] <= hidden ? value : Number.NaN));

function remedyAt({ states, onLoads }: Observations, names: readonly string[], p: number): string {
  const { rows: outputs, cols: inputs } = states[0].driven.forward;
  if (names.length === 1 && names[0] === `c${inputs + 1}${inputs + 2}ImK` && onLoads.length > 1)
    return "The noise figures do not need it. To see it, make the path from one output 20° to 60° longer than the other.";
  const reflections = states.map(({ driven }) => driven.source.s);
  const missing = missingSources(reflections, p);
  const remedies = [
    ...(missing.length > 0 ? [requestFor(missing)] : []),
    ...(outputs === 2 && onLoads.length < 2
      ? ["The outputs' correlation needs `data.coupler`, `data.straight` and `data.crossed`."]
      : []),
  ];
  if (remedies.length > 0) return remedies.join(" ");
  const separate =
    inputs + outputs === 4
      ? " If the amplifier's two halves are separate, no source shows the entries between them: `sourcepull` gives its noise parameters."
      : "";
  return `Average longer, and use sources that reflect more.${separate}`;
}

/** One warning for each set of columns that is hidden, or weakly seen, at some frequencies. */
export function warnOfSight(
  deviations: Record<string, Float64Array>,
  { weak, hidden }: Sight,
  observations: Observations,
  { points, warn }: StageContext,
): void {
  function warnOf(code: string, applies: (deviation: number) => boolean, sentence: (names: string) => string): void {
    const names = Object.keys(deviations).sort();
    const namesAt = range(0, points).map((p) => names.filter((name) => applies(deviations[name][p])).join(", "));
    for (const listed of new Set(namesAt.filter(Boolean))) {
      const message = (p: number) => `${sentence(listed)} ${remedyAt(observations, listed.split(", "), p)}`;
      warn(code, message, (p) => namesAt[p] === listed);
    }
  }
  warnOf(
    "hidden-by-readings",
    (deviation) => !(deviation <= hidden),
    (names) => `The readings hide what is left empty: ${names}.`,
  );
  warnOf(
    "weakly-seen",
    (deviation) => deviation > weak && deviation <= hidden,
    (names) => `The readings hardly show ${names}, so mind the intervals.`,
  );
}
