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

/** The covariances that `distanceFromCircle` names. Undefined if all the states are one. */
function momentsOf(states: readonly Gamma[]) {
  const share = 1 / states.length;
  let centreRe = 0;
  let centreIm = 0;
  for (const state of states) {
    centreRe += share * state[0];
    centreIm += share * state[1];
  }
  let spread = 0;
  for (const state of states) spread += share * ((state[0] - centreRe) ** 2 + (state[1] - centreIm) ** 2);
  if (!(spread > 0)) return undefined;
  const moments = { xx: 0, yy: 0, zz: 0, xy: 0, xz: 0, yz: 0 };
  for (const state of states) {
    const x = state[0] - centreRe;
    const y = state[1] - centreIm;
    const z = (x * x + y * y - spread) / (2 * Math.sqrt(spread));
    moments.xx += share * x * x;
    moments.yy += share * y * y;
    moments.zz += share * z * z;
    moments.xy += share * x * y;
    moments.xz += share * x * z;
    moments.yz += share * y * z;
  }
  return moments;
}

/**
 * The r.m.s. distance of the states from the circle or line that suits them best. The noise-parameter fit is singular
 * where it is zero. This is Taubin's circle fit: about the centroid, with z = |Γ|², the squared distance is the least
 * eigenvalue of the covariance of (Re Γ, Im Γ, (z − z̄)/(2√z̄)).
 */
export function distanceFromCircle(states: readonly Gamma[]): number {
  const moments = momentsOf(states);
  if (!moments) return 0;
  const { xx, yy, zz, xy, xz, yz } = moments;

  // The least root of the characteristic cubic, in its trigonometric form.
  const third = (xx + yy + zz) / 3;
  const [a, b, c] = [xx - third, yy - third, zz - third];
  const radius = Math.sqrt((a * a + b * b + c * c + 2 * (xy * xy + xz * xz + yz * yz)) / 6);
  const determinant = a * (b * c - yz * yz) - xy * (xy * c - yz * xz) + xz * (xy * yz - b * xz);
  const angle = radius > 0 ? Math.acos(Math.max(-1, Math.min(1, determinant / (2 * radius ** 3)))) / 3 : 0;
  return Math.sqrt(Math.max(0, third + 2 * radius * Math.cos(angle + (2 * Math.PI) / 3)));
}
