import { linkKey, type Plan, type Wiring } from "@noisewave/core";
import type { PlanView, StageView, WiringView } from "./protocol.js";

/** Of the steps on one wiring, this many are named. A plan can have thousands. */
const NAMED = 12;

export function wiringView(wiring: Wiring, previous: Wiring | undefined, instructions: string[]): WiringView {
  const [now, before] = [new Set(wiring.links.map(linkKey)), new Set(previous?.links.map(linkKey))];
  const removed = previous?.links.filter((ends) => !now.has(linkKey(ends))) ?? [];
  return {
    parts: wiring.parts,
    accessories: wiring.accessories,
    links: [
      ...wiring.links.map((ends) => ({ ends, change: before.has(linkKey(ends)) ? "kept" : "new" }) as const),
      ...removed.map((ends) => ({ ends, change: "removed" }) as const),
    ],
    instructions,
  };
}

/** `done` steps come before the plan's. */
export function planView({ frequencyHz, steps, seconds, runs }: Plan, done = 0): PlanView {
  const stages: StageView[] = [];
  let previous: Wiring | undefined;
  for (const [index, { title, seconds, rewiring }] of steps.entries()) {
    if (rewiring || index === 0) {
      const wiring = rewiring && wiringView(rewiring.wiring, previous, rewiring.instructions);
      stages.push({ first: done + index, count: 0, seconds: rewiring?.seconds ?? 0, steps: [], wiring });
      previous = rewiring?.wiring;
    }
    const stage = stages[stages.length - 1];
    stage.seconds += seconds;
    if (stage.count++ < NAMED) stage.steps.push({ title, seconds });
  }
  const provisional = steps.some((step) => step.provisional);
  const readings = [...new Set(steps.flatMap(({ reading }) => reading?.split(".")[0] ?? []))];
  return { points: frequencyHz.length, steps: done + steps.length, seconds, provisional, stages, readings, runs };
}
