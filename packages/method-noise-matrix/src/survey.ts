// What is decided once from the readings as they are: which of them to trust, and which entries they hide.
import type { StageContext } from "@noisewave/core";
import { entriesOf, pointwise, productOf, range, type Sides, type SurveyedEquation, surveyStates } from "@noisewave/rf";
import { type Guessed, guessedAnywhere, guesses, type Scales, scalesOf, whereGuessed } from "./assumptions.js";
import { entryName, inReadingOrder } from "./columns.js";
import { missingSources, requestFor, shortcomingOf } from "./missing-sources.js";
import { nearestToMatched, type Observations, type Observed } from "./observations.js";

export interface Survey {
  scales: Scales;
  /** By reading, the states first: 1 where it is sound. */
  used: Float64Array[];
  guessed: Guessed[];
}

export const allReadings = ({ states, onLoads }: Observations): Observed[] => [...states, ...onLoads];

/** The readings' equations, with no weight where they are not `used`. */
export const equationsInUse = (readings: readonly Observed[], used: readonly Float64Array[]): SurveyedEquation[] =>
  readings.flatMap(({ equations }, i) =>
    equations.map((equation) => ({
      ...equation,
      weight: productOf(equation.weight, used[i]),
    })),
  );

/** Refuses sources that leave entries with an input port hidden at every frequency, if other sources would show them. */
function refuseTooFewSources(states: readonly Observed[], guessed: readonly Float64Array[], context: StageContext) {
  const reflections = states.map(({ driven }) => driven.source.s);
  const entries = entriesOf(Math.sqrt(guessed.length));
  const hiddenAt = (p: number) => entries.filter(({ row }, k) => row < reflections[0].rows && guessed[k][p]);
  const isRead = (p: number) =>
    states.every(({ equations }) => equations.every(({ value }) => Number.isFinite(value[p])));
  const points = range(0, context.points).filter(isRead);
  if (points.length === 0 || points.some((p) => hiddenAt(p).length === 0)) return;
  const middle = points[points.length >> 1];
  const missing = missingSources(reflections, middle);
  if (missing.length === 0) return;
  const hidden = inReadingOrder(hiddenAt(middle)).map(entryName).join(", ");
  context.refuse(
    "too-few-sources",
    `${shortcomingOf(reflections, middle)}. So the readings cannot show ${hidden}. ${requestFor(missing)}`,
  );
}

export function surveyReadings(
  { observations, device }: { observations: Observations; device: Sides },
  context: StageContext,
): { survey: Survey } {
  const readings = allReadings(observations);
  const equations = readings.flatMap((reading) => reading.equations);
  const owners = readings.flatMap((reading) => reading.equations.map(() => reading));
  const scales = scalesOf(nearestToMatched(observations.states), device);
  const guessedOfAll = whereGuessed(equations, scales);
  refuseTooFewSources(observations.states, guessedOfAll, context);

  const assumed = guesses(scales, guessedAnywhere(guessedOfAll)).map((one) => {
    const size = one.weight.map((weight) => 1 / weight);
    return { ...one, size, sensitivity: size, reading: size };
  });
  const found = surveyStates([...equations, ...assumed], { leaveOut: true });
  // What spoils one of a state's traces, such as a loose termination, casts doubt on the other.
  const used = readings.map((reading) => {
    const own = found.used.filter((_, row) => owners[row] === reading);
    return pointwise(context.points, (p) => Number(own.every((flags) => flags[p] === 1)));
  });
  for (const [first, second] of found.swapped.map((rows) => rows.map((row) => owners[row]))) {
    if (!first || !second) continue;
    const which = first === second ? `The traces of ${first.name}` : `The readings of ${first.name} and ${second.name}`;
    context.warn("swapped-states", `${which} look swapped. Check the files' names and order.`);
  }
  const allUsed = used.every((flags) => !flags.includes(0));
  const guessed = allUsed ? guessedOfAll : whereGuessed(equationsInUse(readings, used), scales);
  return { survey: { scales, used, guessed: guessedAnywhere(guessed) } };
}
