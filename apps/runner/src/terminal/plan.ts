import type { Plan } from "@noisewave/core";
import { counted, formatSeconds } from "./format.js";
import { print, printJson } from "./output.js";

/** Of a long series of steps on one wiring, this many are listed. */
const LISTED = 20;

function planText({ method, frequencyHz, steps, seconds, runs }: Plan): string {
  if (steps.length === 0) return "The recipe has all its readings, so there is nothing to measure.";
  const lines: string[] = [];
  let sinceWiring = 0;
  for (const [index, step] of steps.entries()) {
    if (step.rewiring) {
      sinceWiring = 0;
      lines.push("", ...step.rewiring.instructions.map((text) => `  - ${text}`));
    }
    if (++sinceWiring <= LISTED) lines.push(`${index + 1}. ${step.title} (${formatSeconds(step.seconds)})`);
    else if (!steps[index + 1] || steps[index + 1].rewiring)
      lines.push(`… and ${sinceWiring - LISTED} more steps with this wiring`);
  }
  const rewirings = steps.flatMap(({ rewiring }) => rewiring?.seconds ?? []);
  const wiringSeconds = rewirings.reduce((sum, each) => sum + each, 0);
  lines.push(
    "",
    `Expected bench time: ${formatSeconds(seconds)}, of which ${formatSeconds(wiringSeconds)} for ${rewirings.length} reconnections.`,
    ...(runs
      ? [`That is the first of ${runs} runs, one for each condition. The others leave out the calibration.`]
      : []),
    ...(steps.some(({ provisional }) => provisional)
      ? ["Some steps depend on earlier readings, and are estimates."]
      : []),
  );
  return [
    `${method}, ${counted(frequencyHz.length, "frequency", "frequencies")}, ${counted(steps.length, "step")}`,
    ...lines,
  ].join("\n");
}

export function printPlan(plan: Plan, json = false): void {
  const { seconds, ...rest } = plan;
  if (json) printJson({ ...rest, benchSeconds: seconds });
  else print(planText(plan));
}
