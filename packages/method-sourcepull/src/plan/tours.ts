// The two decisions of a live source-pull: which states to visit, and which to add.
import { InputError, type TunerDescription, type TunerPosition } from "@noisewave/core";
import { formatHz, type Gamma, type NoiseFit, range, type Sides } from "@noisewave/rf";
import type { Surroundings } from "../analysis/single-receiver.js";
import type { Pulled } from "../analysis/state.js";
import { degeneracyOf } from "../degeneracy.js";
import { type AmplifierView, amplifierView } from "../tuner/amplifier-view.js";
import { type Band, bandOf, unstablePoints, withGammas } from "../tuner/candidates.js";
import { refiningStates, spreadStates, tuneTo } from "../tuner/constellations.js";
import { characterisationPositions } from "../tuner/slide-screw.js";
import { inTravelOrder } from "../tuner/travel.js";
import { onEachPath, tunerModel } from "./characterisation.js";
import type { Tour } from "./passes.js";
import type { PullPlan, Request } from "./request.js";

type Paths = Pick<TunerDescription, "paths">;

/** No passive tuner reflects more. */
const ANY_GAMMA = 0.95;
/** A listed reflection that the tuner misses by more than this is out of its reach. */
const MOST_MISS = 0.05;

function viewOf(values: Record<string, unknown>): AmplifierView {
  const { device, surroundings } = values as { device: Sides; surroundings: Surroundings };
  return amplifierView(device, surroundings.input);
}

/** Whether any position of a tuner could make the amplifier unstable. */
export function canBeUnstable(plan: PullPlan): boolean {
  const amplifier = viewOf(plan.analyse());
  return plan.frequencyHz.some((_, p) => amplifier.unstableWithin(ANY_GAMMA, p));
}

function bandsOf(plan: PullPlan, tuner: Paths, amplifier: AmplifierView, swept: boolean, maxGamma: number): Band[] {
  const [model, points] = [tunerModel(plan, tuner), range(0, plan.frequencyHz.length)];
  return (swept ? [points] : points.map((p) => [p])).map((some) => bandOf(model, amplifier, some, maxGamma));
}

/** Chosen states are numbered from `first` as they are visited. Without `first`, they keep the numbers of their list. */
function tourOf(tuner: Paths, lists: readonly TunerPosition[][], start: TunerPosition, first?: number): Tour {
  let from = start;
  return lists.map((positions) => {
    const numbered = positions.map(({ carriage, probe }, state) => ({ carriage, probe, state }));
    const route = inTravelOrder(from, numbered);
    from = route[route.length - 1];
    return route.map((stop, i) => ({
      state: first === undefined ? stop.state : first + i,
      positions: onEachPath(tuner, stop),
    }));
  });
}

function tunedTo({ tuner, scored }: Band, gammas: readonly Gamma[], frequencyHz: readonly number[]): TunerPosition[] {
  const p = scored[scored.length >> 1];
  return gammas.map((target, i) => {
    const position = tuneTo(tuner, target, p);
    const [re, im] = tuner.gammaAt(position, p);
    if (Math.hypot(re - target[0], im - target[1]) < MOST_MISS) return position;
    throw new InputError(
      `\`states\`: At ${formatHz(frequencyHz[p])} the tuner cannot reach state ${i + 1}: it comes to |Γ| = ${Math.hypot(re, im).toFixed(2)} there. Choose a smaller magnitude.`,
    );
  });
}

function refuseUnstable(band: Band, positions: readonly TunerPosition[], frequencyHz: readonly number[]): void {
  for (const [i, p] of unstablePoints(band, positions).entries()) {
    if (p === undefined || positions[i].probe === 0) continue;
    throw new InputError(
      `\`states\`: State ${i + 1} is in or next to the amplifier's unstable region at ${formatHz(frequencyHz[p])}. Leave it out, or give \`states\` as a count to have them chosen.`,
    );
  }
}

function refuseOutOfRange({ paths: [{ carriageLimit, probeLimit }] }: Paths, positions: readonly TunerPosition[]) {
  const beyond = positions.findIndex(({ carriage, probe }) => carriage > carriageLimit || probe > probeLimit);
  if (beyond < 0) return;
  throw new InputError(
    `\`states\`: State ${beyond + 1} is beyond the tuner's limits, which are carriage ${carriageLimit} and probe ${probeLimit}.`,
  );
}

/** Positions that the recipe lists, on a tuner that need not have been characterised. */
export function listedTour(tuner: Paths, positions: TunerPosition[]): Tour {
  refuseOutOfRange(tuner, positions);
  return tourOf(tuner, [positions], { carriage: 0, probe: 0 });
}

export function firstTour(plan: PullPlan, tuner: Paths, request: Request): Tour {
  const { swept, count, maxGamma, gammas, positions } = request;
  const listed = gammas !== undefined || positions !== undefined;
  const bands = bandsOf(plan, tuner, viewOf(plan.analyse()), swept, listed ? ANY_GAMMA : maxGamma);
  const lists = bands.map((band) => {
    if (!listed) return spreadStates(band, count, maxGamma);
    const found = positions ?? tunedTo(band, gammas ?? [], plan.frequencyHz);
    refuseUnstable(band, found, plan.frequencyHz);
    return found;
  });
  const faults = bands.flatMap((band, i) => {
    const states = withGammas(band, lists[i]);
    return band.scored.map((_, f) => degeneracyOf(states.map((state) => state.gammas[f])));
  });
  if (faults.every(Boolean)) throw new InputError(`As this tuner presents \`states\`: ${faults[0]?.message}`);
  return tourOf(tuner, lists, characterisationPositions(tuner).at(-1) as TunerPosition, listed ? undefined : 0);
}

export function refiningTour(plan: PullPlan, tuner: Paths, request: Request, from: TunerPosition, first: number): Tour {
  const values = plan.analyse();
  const { pulled, form } = values as { pulled: Pulled; form: NoiseFit };
  const givenAt = (p: number) =>
    pulled.states.filter((_, i) => form.used[i][p]).map(({ gammaRe, gammaIm }): Gamma => [gammaRe[p], gammaIm[p]]);
  const lists = bandsOf(plan, tuner, viewOf(values), request.swept, request.maxGamma).map((band) =>
    refiningStates(band, request.refine, request.maxGamma, { form, givenAt }),
  );
  return tourOf(tuner, lists, from, first);
}
