import {
  InputError,
  type KitKind,
  kitPlan,
  type NetworkReading,
  operations,
  type Reading,
  type RecordReading,
  refuseTooManySteps,
  type Step,
} from "@noisewave/core";
import { type Gamma, offset, range } from "@noisewave/rf";
import { degeneracyOf } from "../degeneracy.js";
import { characterisationSteps, describeStep, tunerPaths } from "./characterisation.js";
import { isMeasured, type Pass, passSteps, standInTour, type Tour } from "./passes.js";
import { type PullPlan, type Request, requestOf } from "./request.js";
import { kitRoute, type Route, type TunerRoute, tunerRoute } from "./route.js";
import { canBeUnstable, firstTour, listedTour, refiningTour } from "./tours.js";

const provisional = (steps: readonly Step[], waiting: boolean): Step[] =>
  steps.map((step) => (waiting ? { ...step, provisional: true } : step));

const storedTour = (plan: PullPlan, name: string) => plan.reading<RecordReading<Tour>>(name)?.value;

const decisionStep = (title: string, reading: string, tour: Tour): Step => ({
  title,
  reading,
  actions: [operations.recordDecision.request({ value: tour })],
});

/** Each pass starts where the last one ended. */
function inTurn(plan: PullPlan, passes: readonly (Pass | undefined)[], tour: Tour): Step[][] {
  let count = 0;
  return passes.map((pass) => (pass ? passSteps(plan, pass, tour, count++ % 2 === 1) : []));
}

/** States from files or from another run have no positions, so the bench can add nothing to them. */
function requireWholeStates(plan: PullPlan): void {
  const outputs = ["outputNoise", "outputColdHot", "outputCovariance"];
  const lacking = range(0, plan.count("states")).find(
    (i) => ![["tuner", "source"], outputs].every((some) => some.some((member) => plan.has(`states.${i}.${member}`))),
  );
  if (lacking === undefined) return;
  throw new InputError(
    `data.states[${lacking}] lacks its tuner or source, or its output noise, and the bench does not know its position. Name a file for each, or name the run that measured it: as \`data.constellation\` for a tuner, and as \`data.kit\` and \`data.kitStates\` for a kit.`,
  );
}

function requireFittingTour(tour: Tour, plan: PullPlan, { swept }: Request, { paths }: TunerRoute): void {
  if (tour.length === (swept ? 1 : plan.frequencyHz.length) && tour[0][0].positions.length === paths) return;
  throw new InputError(
    "`data.constellation` is of a run with another strategy, sweep or number of tuner paths. Leave it out to have the states chosen anew.",
  );
}

/** Listed motor positions show their reflections only when they are measured, which is before the amplifier is on them. */
function refuseMeasuredCircle(plan: PullPlan, count: number): void {
  const tuners = range(0, count).map((i) => (plan.reading(`states.${i}.tuner`) as NetworkReading).s);
  const faults = range(0, Math.min(...tuners.map(({ points }) => points))).map((p) =>
    degeneracyOf(
      tuners.map((s): Gamma => {
        const at = offset(s, p, s.rows / 2, s.rows / 2);
        return [s.data[at], s.data[at + 1]];
      }),
    ),
  );
  if (faults.every(Boolean)) throw new InputError(`As this tuner presents \`states\`: ${faults[0]?.message}`);
}

/** Up to the decision on the first pass's states. `tour` is undefined while that waits for readings. */
function choosingSteps(plan: PullPlan, route: TunerRoute, request: Request): { steps: Step[]; tour?: Tour } {
  const [tuner, stored] = [tunerPaths(plan, route.paths), storedTour(plan, "constellation")];
  if (stored) requireFittingTour(stored, plan, request, route);
  const listed = tuner && request.positions && listedTour(tuner, request.positions);
  const devicesKnown = route.networks.every(({ support, reading }) => support || plan.has(reading));
  const needsModel =
    (request.refine > 0 && !plan.has("refinement")) ||
    (!stored && (!request.positions || (devicesKnown && canBeUnstable(plan))));
  const characterise = needsModel ? characterisationSteps(plan, tuner, route.tuner) : [];
  // The tuner's band and limits are checked before anybody touches a cable.
  const steps = [describeStep, ...provisional(route.networks, !tuner), ...characterise];
  if (stored || !tuner || !devicesKnown || characterise.length > 0) return { steps, tour: stored };
  return { steps, tour: needsModel ? firstTour(plan, tuner, request) : listed };
}

/** The receivers are known by then, so their pass is not repeated. */
function refiningSteps(plan: PullPlan, route: TunerRoute, request: Request, tour: Tour, firstPass: Step[]): Step[] {
  if (request.refine === 0) return [];
  const [tuner, count] = [tunerPaths(plan, route.paths), tour[0].length];
  const ready = tuner && !firstPass.some((step) => step.provisional) && isMeasured(plan, firstPass);
  const decided =
    storedTour(plan, "refinement") ??
    (ready ? refiningTour(plan, tuner, request, tour[0][0].positions[0], count) : undefined);
  const added = decided ?? standInTour(tour.length, count, request.refine);
  const passes = inTurn(plan, [route.tuner, route.cascade, ...route.outputs], added).flat();
  return provisional([decisionStep("Choose the states to add", "refinement", added), ...passes], !decided);
}

/** The eight steps of thesis 3.2.4.3, after the amplifier's own S-parameters, which show where it is unstable. */
function tunerPlan(plan: PullPlan, route: TunerRoute): Step[] {
  const request = requestOf(plan);
  const visits = (request.swept ? 1 : plan.frequencyHz.length) * (request.count + request.refine);
  const passes = [route.tuner, route.cascade, route.receivers, ...route.outputs];
  refuseTooManySteps(visits * passes.filter(Boolean).length, "Use `strategy: swept`, or fewer frequencies.");
  const choosing = choosingSteps(plan, route, request);
  const tour = choosing.tour ?? standInTour(request.swept ? 1 : plan.frequencyHz.length, 0, request.count);
  const [tunerPass, cascadePass, ...noisePasses] = inTurn(plan, passes, tour);

  const unchecked = request.positions !== undefined && !isMeasured(plan, tunerPass);
  if (request.positions && !unchecked) refuseMeasuredCircle(plan, tour[0].length);
  const waiting = !choosing.tour;
  const firstPass = [
    ...provisional([decisionStep("Choose the tuner's states", "constellation", tour), ...tunerPass], waiting),
    ...provisional([...cascadePass, ...route.calibration, ...noisePasses.flat()], waiting || unchecked),
  ];
  const needed = firstPass.filter(({ support, last }) => !support && !last);
  return [...choosing.steps, ...firstPass, ...refiningSteps(plan, route, request, tour, needed)];
}

export function pullPlan(plan: PullPlan, route: Route): Step[] {
  if (plan.has("states") && !plan.has("constellation") && !plan.has("kitStates")) {
    requireWholeStates(plan);
    return [...route.networks, ...route.calibration];
  }
  const kit = plan.reading<Reading & { kit: KitKind }>("kitStates")?.kit ?? plan.options.sources;
  return kit === "tuner" ? tunerPlan(plan, tunerRoute(plan, route)) : kitPlan(plan, kitRoute(plan, route, kit));
}
