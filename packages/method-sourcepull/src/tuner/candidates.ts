import type { TunerPosition } from "@noisewave/core";
import { type Gamma, range } from "@noisewave/rf";
import type { AmplifierView } from "./amplifier-view.js";
import type { SlideScrew } from "./slide-screw.js";

/** The points of the sweep that one set of positions must serve. */
export interface Band {
  tuner: SlideScrew;
  amplifier: AmplifierView;
  /** Those that the choice is scored on: all, or evenly spread ones. */
  scored: readonly number[];
  /** Those where a state could be unstable. */
  risky: readonly number[];
}

export interface Candidate extends TunerPosition {
  /** At the amplifier, at each scored point. */
  gammas: Gamma[];
}

const MOST_SCORED = 41;

export function bandOf(tuner: SlideScrew, amplifier: AmplifierView, points: readonly number[], maxGamma: number): Band {
  const count = Math.min(MOST_SCORED, points.length);
  const scored = range(0, count).map((k) => points[Math.round((k * (points.length - 1)) / Math.max(1, count - 1))]);
  return { tuner, amplifier, scored, risky: points.filter((p) => amplifier.unstableWithin(maxGamma, p)) };
}

/** The deepest probe that keeps |Γ| within `size` at all these points. */
export function deepestProbe(tuner: SlideScrew, carriage: number, size: number, points: readonly number[]): number {
  let [low, high] = [0, tuner.probeLimit + 1];
  while (high - low > 1) {
    const probe = (low + high) >> 1;
    const beyond = points.findLast((p) => {
      const [re, im] = tuner.gammaAt({ carriage, probe }, p);
      return re * re + im * im > size * size;
    });
    if (beyond === undefined) low = probe;
    else high = probe;
  }
  return low;
}

/** For each position, the first point at which it is unstable. */
export function unstablePoints({ tuner, amplifier, risky }: Band, positions: readonly TunerPosition[]) {
  const found: (number | undefined)[] = positions.map(() => undefined);
  for (const p of risky) {
    const gammas = positions.map((position) => tuner.gammaAt(position, p));
    for (const [i, unstable] of amplifier.unstable(gammas, p).entries()) if (unstable) found[i] ??= p;
  }
  return found;
}

export function withGammas({ tuner, amplifier, scored }: Band, positions: readonly TunerPosition[]): Candidate[] {
  const byPoint = scored.map((p) =>
    amplifier.atDevice(
      positions.map((position) => tuner.gammaAt(position, p)),
      p,
    ),
  );
  return positions.map((position, i) => ({ ...position, gammas: byPoint.map((gammas) => gammas[i]) }));
}

const ANGLES_A_TURN = 36;
const MOST_CARRIAGES = 240;
/** In a band, travel beyond one turn lets two states part at one end where they meet at the other. */
const TURNS_IN_A_BAND = 1.5;
/** An unstable position is tried again at this share of its |Γ|, until it is this small. */
const RETREAT = { share: 0.88, least: 0.05 };

/** Positions all round the chart, each as near to |Γ| = `size` as the tuner reaches and the amplifier allows. */
export function ringOf(band: Band, size: number): Candidate[] {
  const { tuner, scored } = band;
  const [lowest, highest] = [scored[0], scored[scored.length - 1]];
  const travel = Math.min(tuner.carriageLimit, (lowest === highest ? 1 : TURNS_IN_A_BAND) * tuner.stepsATurn(lowest));
  const count = Math.ceil(Math.min(MOST_CARRIAGES, ANGLES_A_TURN * Math.max(1, travel / tuner.stepsATurn(highest))));
  let carriages = range(0, count).map((k) => Math.round((k * travel) / count));
  const stable: TunerPosition[] = [];
  for (let tried = size; carriages.length > 0 && tried >= Math.min(size, RETREAT.least); tried *= RETREAT.share) {
    const positions = carriages.map((carriage) => ({ carriage, probe: deepestProbe(tuner, carriage, tried, scored) }));
    const unstable = unstablePoints(band, positions);
    stable.push(...positions.filter((_, i) => unstable[i] === undefined));
    carriages = carriages.filter((_, i) => unstable[i] !== undefined);
  }
  return withGammas(band, stable);
}
