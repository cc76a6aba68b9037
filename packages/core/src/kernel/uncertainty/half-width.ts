/** How far a trial is from a value. An angle takes the short way round. */
export const distance = (trial: number, value: number, isAngle: boolean): number =>
  Math.abs(isAngle ? trial - value - 360 * Math.round((trial - value) / 360) : trial - value);

/** How many of that many distances lie beyond their 95th percentile. */
export const countBeyond = (count: number): number => count - Math.min(count, Math.round(0.95 * (count + 1)));

/**
 * The 95th percentile of the trials' distances from the reported value. Half the trials' own span would be too narrow
 * where their mean is off that value, as with a mismatch of unknown phase. It is NaN if most are not finite.
 */
export function halfWidthAbout(value: number, unit: string, trials: Float64Array): number {
  const distances = trials.map((trial) => distance(trial, value, unit === "°")).filter(Number.isFinite);
  if (distances.length < trials.length / 2) return Number.NaN;
  return distances.sort()[distances.length - 1 - countBeyond(distances.length)];
}
