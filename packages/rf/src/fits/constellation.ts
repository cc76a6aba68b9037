/** A reflection coefficient. */
export type Gamma = readonly [re: number, im: number];

/** The number of states that are further than `apart` from each other, counted up to `enough`. */
export function countDistinct(states: readonly Gamma[], apart: number, enough = Number.POSITIVE_INFINITY): number {
  const distinct: Gamma[] = [];
  for (const [re, im] of states) {
    if (distinct.every((other) => Math.hypot(re - other[0], im - other[1]) > apart)) distinct.push([re, im]);
    if (distinct.length >= enough) break;
  }
  return distinct.length;
}

/**
 * The r.m.s. distance of the states from the circle or line that suits them best. The noise-parameter fit is singular
 * where it is zero. This is Taubin's circle fit: about the centroid, with z = |Γ|², the squared distance is the least
 * eigenvalue of the covariance of (Re Γ, Im Γ, (z − z̄)/(2√z̄)).
 */
export function distanceFromCircle(states: readonly Gamma[]): number {
  const mean = (values: readonly number[]) => values.reduce((sum, value) => sum + value, 0) / values.length;
  const [x, y] = [0, 1].map((part) => {
    const centre = mean(states.map((state) => state[part]));
    return states.map((state) => state[part] - centre);
  });
  const sizes = x.map((_, i) => x[i] ** 2 + y[i] ** 2);
  const spread = mean(sizes);
  if (!(spread > 0)) return 0;
  const z = sizes.map((size) => (size - spread) / (2 * Math.sqrt(spread)));
  const moment = (a: number[], b: number[]) => mean(a.map((value, i) => value * b[i]));
  const [xx, yy, zz, xy, xz, yz] = [moment(x, x), moment(y, y), moment(z, z), moment(x, y), moment(x, z), moment(y, z)];

  // The least root of the characteristic cubic, in its trigonometric form.
  const third = (xx + yy + zz) / 3;
  const [a, b, c] = [xx - third, yy - third, zz - third];
  const radius = Math.sqrt((a * a + b * b + c * c + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
  const determinant = a * (b * c - yz * yz) - xy * (xy * c - yz * xz) + xz * (xy * yz - b * xz);
  const angle = radius > 0 ? Math.acos(Math.max(-1, Math.min(1, determinant / (2 * radius ** 3)))) / 3 : 0;
  return Math.sqrt(Math.max(0, third + 2 * radius * Math.cos(angle + (2 * Math.PI) / 3)));
}
