import quickselect from "quickselect";

/** How many of that many distances lie beyond their 95th percentile. */
const countBeyond = (count: number): number => count - Math.min(count, Math.round(0.95 * (count + 1)));

const descending = (a: number, b: number): number => b - a;

/** Moves the finite distances over `least` to the front of `far`. It counts them, and those that are not finite. */
function gatherFar(far: Float64Array, trials: Float64Array, value: number, isAngle: boolean, least: number) {
  let held = 0;
  let lost = 0;
  for (let t = 0; t < trials.length; t++) {
    // An angle takes the short way round.
    const away = Math.abs(
      isAngle ? trials[t] - value - 360 * Math.round((trials[t] - value) / 360) : trials[t] - value,
    );
    if (away < Number.POSITIVE_INFINITY) {
      far[held] = away;
      held += Number(away > least);
    } else lost++;
  }
  return { held, lost };
}

/** A neighbour's half-width times this leaves about a tenth of the trials to select from. */
const UNDER_GUESS = 0.85;

let far = new Float64Array(0);

/**
 * The 95th percentile of the trials' distances from the reported value. Half the trials' own span would be too narrow
 * where their mean is off that value, as with a mismatch of unknown phase. It is NaN if most are not finite.
 * A good `guess` of it saves time, and no guess changes it.
 */
export function halfWidthAbout(value: number, unit: string, trials: Float64Array, guess = Number.NaN): number {
  if (far.length < trials.length) far = new Float64Array(trials.length);
  const { held, lost } = gatherFar(far, trials, value, unit === "°", guess > 0 ? UNDER_GUESS * guess : -1);
  if (lost > trials.length / 2) return Number.NaN;
  const beyond = countBeyond(trials.length - lost);
  if (held <= beyond) return halfWidthAbout(value, unit, trials);
  quickselect(far as unknown as number[], beyond, 0, held - 1, descending);
  return far[beyond];
}
