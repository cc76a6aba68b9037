import quickselect from "quickselect";

const ascending = (a: number, b: number): number => a - b;

/** How far a trial is from a value. An angle takes the short way round. */
export const distanceIn =
  (unit: string) =>
  (trial: number, value: number): number =>
    Math.abs(unit === "°" ? trial - value - 360 * Math.round((trial - value) / 360) : trial - value);

/**
 * The 95th percentile of the trials' distances from the reported value. Half the trials' own span would be too narrow
 * where their mean is off that value, as with a mismatch of unknown phase. It reorders `distances`, and is NaN if most
 * are not finite.
 */
export function halfWidth(distances: Float64Array): number {
  let count = 0;
  for (let t = 0; t < distances.length; t++) if (Number.isFinite(distances[t])) distances[count++] = distances[t];
  if (count < distances.length / 2) return Number.NaN;
  const rank = Math.min(count, Math.round(0.95 * (count + 1))) - 1;
  quickselect(distances as unknown as number[], rank, 0, count - 1, ascending);
  return distances[rank];
}
