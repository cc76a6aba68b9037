import quickselect from "quickselect";

const ascending = (a: number, b: number): number => a - b;

/** How far a trial is from a value. An angle takes the short way round. */
const distance = (trial: number, value: number, unit: string): number =>
  Math.abs(unit === "°" ? trial - value - 360 * Math.round((trial - value) / 360) : trial - value);

/**
 * The 95th percentile of the trials' distances from the reported value. Half the trials' own span would be too narrow
 * where their mean is off that value, as with a mismatch of unknown phase. It overwrites `trials`, and is NaN if most
 * are not finite.
 */
export function halfWidthAbout(value: number, unit: string, trials: Float64Array): number {
  let count = 0;
  for (let t = 0; t < trials.length; t++) {
    const away = distance(trials[t], value, unit);
    if (Number.isFinite(away)) trials[count++] = away;
  }
  if (count < trials.length / 2) return Number.NaN;
  const rank = Math.min(count, Math.round(0.95 * (count + 1))) - 1;
  quickselect(trials as unknown as number[], rank, 0, count - 1, ascending);
  return trials[rank];
}
