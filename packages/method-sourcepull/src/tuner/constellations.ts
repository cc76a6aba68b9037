import { InputError, type TunerPosition } from "@noisewave/core";
import { type Gamma, type NoiseForm, noiseParametersOf, range, Z0 } from "@noisewave/rf";
import { type Band, deepestProbe, ringOf, withGammas } from "./candidates.js";
import { covarianceOf, design, EVEN_GOAL, type Goal, varianceOf } from "./design.js";
import type { SlideScrew } from "./slide-screw.js";

/** States aim this far inside `maxGamma`, so that they are within it when they are measured. */
const INSIDE = 0.985;
const INNER_RING = 0.5;
/** Of `maxGamma`: nearer states count as crowded. */
const NEAR = 0.25;

/** How much the variance counts that is left if the centre is lost, so that the other states can check it. */
const WITHOUT_CENTRE = 0.1;

/** One state is at the centre. Of the others, a third are at half the radius, to check the centre and the rim by. */
function ringSizes(count: number): { inner: number; outer: number } {
  const inner = count > 4 ? Math.floor((count - 1) / 3) : 0;
  return { inner, outer: count - 1 - inner };
}

/** What `spreadStates` gives at best. */
export function idealStates(count: number, maxGamma: number): Gamma[] {
  const ring = (states: number, size: number) =>
    range(0, states).map((k): Gamma => {
      const angle = (2 * Math.PI * k) / states;
      return [size * Math.cos(angle), size * Math.sin(angle)];
    });
  const { inner, outer } = ringSizes(count);
  return [[0, 0], ...ring(inner, INNER_RING * maxGamma), ...ring(outer, maxGamma)];
}

function requireRoom<Ring extends readonly unknown[]>(ring: Ring): Ring {
  if (ring.length > 0) return ring;
  throw new InputError(
    "The amplifier is unstable, or nearly so, at every reflection that the tuner can present. Stabilise it, or narrow the band.",
  );
}

/** `count` positions that are well conditioned all over the band. */
export function spreadStates(band: Band, count: number, maxGamma: number): TunerPosition[] {
  const { inner, outer } = ringSizes(count);
  const [rim, middle] = [1, INNER_RING].map((share) => requireRoom(ringOf(band, share * INSIDE * maxGamma)));
  const slots = [
    withGammas(band, [{ carriage: 0, probe: 0 }]),
    ...range(0, outer).map(() => rim),
    ...range(0, inner).map(() => middle),
  ];
  return design(
    slots,
    band.scored.map(() => EVEN_GOAL),
    NEAR * maxGamma,
    count > 4 ? WITHOUT_CENTRE : 0,
  );
}

/** The position that comes nearest to a reflection at the point p. */
export function tuneTo(tuner: SlideScrew, target: Gamma, p: number): TunerPosition {
  const turn = tuner.stepsATurn(p);
  const at = (steps: number) => {
    const carriage = Math.min(tuner.carriageLimit, Math.round((steps + turn) % turn));
    const position = { carriage, probe: deepestProbe(tuner, carriage, Math.hypot(...target), [p]) };
    const [re, im] = tuner.gammaAt(position, p);
    return { position, miss: Math.hypot(re - target[0], im - target[1]) };
  };
  let best = at(0);
  for (let [from, width] = [0, turn]; width > 4; width /= 6) {
    for (const k of range(0, 13)) {
      const tried = at(from + (k * width) / 12);
      if (tried.miss < best.miss) best = tried;
    }
    from = best.position.carriage - width / 12;
  }
  return best.position;
}

const NUDGE = 1e-5;

/** To shrink the variances of Fmin, Rn and Γopt, each against what the first pass has, whose readings scatter as F does. */
function refiningGoal(first: readonly number[], given: readonly Gamma[]): Goal {
  const [own, back, re, im] = first.map((value, k) =>
    Float64Array.from(range(0, 5), (nudged) => value + (nudged === k ? NUDGE : 0)),
  );
  const { fMin, rnOhm, gammaOptRe, gammaOptIm, faults } = noiseParametersOf({ own, back, re, im }, Z0);
  if (faults.some(Boolean)) return { ...EVEN_GOAL, given };
  const weight = ([x, y]: Gamma) => 1 / (1 + first[0] + (first[1] - 1) * (x * x + y * y) + first[2] * x + first[3] * y);
  const covariance = covarianceOf({ ...EVEN_GOAL, weight }, given);
  const interests = [fMin, rnOhm, gammaOptRe, gammaOptIm].map((values) => {
    const gradient = range(0, 4).map((k) => (values[k] - values[4]) / NUDGE);
    const deviation = Math.sqrt(varianceOf(covariance, gradient));
    return gradient.map((slope) => slope / deviation);
  });
  return { given, weight, interests };
}

const REFINING_RINGS = [0.15, 0.3, 0.45, 0.6, 0.8, 1];

/** The second step of thesis 3.2.4.4. `givenAt` is the first pass's good states at a point. */
export function refiningStates(
  band: Band,
  count: number,
  maxGamma: number,
  { form, givenAt }: { form: NoiseForm; givenAt(p: number): Gamma[] },
): TunerPosition[] {
  const all = requireRoom(REFINING_RINGS.flatMap((share) => ringOf(band, share * INSIDE * maxGamma)));
  const goals = band.scored.map((p) => refiningGoal([form.own[p], form.back[p], form.re[p], form.im[p]], givenAt(p)));
  return design(
    range(0, count).map(() => all),
    goals,
    NEAR * maxGamma,
  );
}
