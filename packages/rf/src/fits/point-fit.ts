/**
 * Least squares in four unknowns at one point, by modified Gram–Schmidt without square roots: A = Q·U, with orthogonal
 * columns in Q and ones on U's diagonal. One object serves all the points of a block, and allocates nothing.
 */
export class PointFit {
  /** Five numbers a row: its four coefficients and its value, each times the row's weight. */
  readonly rows: Float64Array;
  /** 1 for each row that takes part. */
  readonly used: Uint8Array;
  readonly solution = new Float64Array(4);
  /** The sum of the squared residuals of the rows that took part, and their number. */
  misfit = 0;
  count = 0;
  /** After `project`: each row's residual, and its four coordinates on the orthonormal Q. */
  readonly residuals: Float64Array;
  readonly coordinates: Float64Array;
  readonly #work: Float64Array;
  /** u01, u02, u03, u12, u13 and u23, then the squared lengths of Q's columns. */
  readonly #factors = new Float64Array(10);

  constructor(readonly size: number) {
    this.rows = new Float64Array(5 * size);
    this.used = new Uint8Array(size);
    this.residuals = new Float64Array(size);
    this.coordinates = new Float64Array(4 * size);
    this.#work = new Float64Array(5 * size);
  }

  /** Takes one point's rows from those of a block. A row whose first coefficient is 0 takes no part. */
  load(block: Float64Array, point: number): void {
    const { rows, used } = this;
    rows.set(block.subarray(point * rows.length, (point + 1) * rows.length));
    for (let i = 0; i < used.length; i++) used[i] = rows[5 * i] === 0 ? 0 : 1;
  }

  /** Each pass takes one column out of those after it, and gathers the next column's products as it goes. */
  solve(): void {
    const { rows, used, solution: x } = this;
    const w = this.#work;
    let end = 0;
    let d0 = 0;
    let u01 = 0;
    let u02 = 0;
    let u03 = 0;
    let y0 = 0;
    for (let i = 0, at = 0; i < used.length; i++, at += 5) {
      if (used[i] === 0) continue;
      const q = rows[at];
      d0 += q * q;
      u01 += q * rows[at + 1];
      u02 += q * rows[at + 2];
      u03 += q * rows[at + 3];
      y0 += q * rows[at + 4];
    }
    u01 /= d0;
    u02 /= d0;
    u03 /= d0;
    y0 /= d0;

    let d1 = 0;
    let u12 = 0;
    let u13 = 0;
    let y1 = 0;
    for (let i = 0, at = 0; i < used.length; i++, at += 5) {
      if (used[i] === 0) continue;
      const q = rows[at + 1] - u01 * rows[at];
      w[end + 1] = q;
      w[end + 2] = rows[at + 2] - u02 * rows[at];
      w[end + 3] = rows[at + 3] - u03 * rows[at];
      w[end + 4] = rows[at + 4] - y0 * rows[at];
      d1 += q * q;
      u12 += q * w[end + 2];
      u13 += q * w[end + 3];
      y1 += q * w[end + 4];
      end += 5;
    }
    u12 /= d1;
    u13 /= d1;
    y1 /= d1;

    let d2 = 0;
    let u23 = 0;
    let y2 = 0;
    for (let at = 0; at < end; at += 5) {
      w[at + 2] -= u12 * w[at + 1];
      w[at + 3] -= u13 * w[at + 1];
      w[at + 4] -= y1 * w[at + 1];
      d2 += w[at + 2] * w[at + 2];
      u23 += w[at + 2] * w[at + 3];
      y2 += w[at + 2] * w[at + 4];
    }
    u23 /= d2;
    y2 /= d2;

    let d3 = 0;
    let y3 = 0;
    for (let at = 0; at < end; at += 5) {
      w[at + 3] -= u23 * w[at + 2];
      w[at + 4] -= y2 * w[at + 2];
      d3 += w[at + 3] * w[at + 3];
      y3 += w[at + 3] * w[at + 4];
    }
    y3 /= d3;

    let misfit = 0;
    for (let at = 0; at < end; at += 5) {
      const residual = w[at + 4] - y3 * w[at + 3];
      misfit += residual * residual;
    }
    this.misfit = misfit;
    this.count = end / 5;
    x[3] = end < 20 ? Number.NaN : y3;
    x[2] = y2 - u23 * x[3];
    x[1] = y1 - u12 * x[2] - u13 * x[3];
    x[0] = y0 - u01 * x[1] - u02 * x[2] - u03 * x[3];
    const f = this.#factors;
    f[0] = u01;
    f[1] = u02;
    f[2] = u03;
    f[3] = u12;
    f[4] = u13;
    f[5] = u23;
    f[6] = d0;
    f[7] = d1;
    f[8] = d2;
    f[9] = d3;
  }

  /** Sets `residuals` and `coordinates` from the last solution, for the rows that took no part as well. */
  project(): void {
    const { rows: a, solution: x, coordinates: q, residuals } = this;
    const f = this.#factors;
    for (let i = 0, at = 0; i < this.size; i++, at += 5) {
      const q1 = a[at + 1] - f[0] * a[at];
      const q2 = a[at + 2] - f[1] * a[at] - f[3] * q1;
      const q3 = a[at + 3] - f[2] * a[at] - f[4] * q1 - f[5] * q2;
      q[4 * i] = a[at] / Math.sqrt(f[6]);
      q[4 * i + 1] = q1 / Math.sqrt(f[7]);
      q[4 * i + 2] = q2 / Math.sqrt(f[8]);
      q[4 * i + 3] = q3 / Math.sqrt(f[9]);
      residuals[i] = a[at + 4] - a[at] * x[0] - a[at + 1] * x[1] - a[at + 2] * x[2] - a[at + 3] * x[3];
    }
  }

  /** The element (i, j) of the hat matrix Q·Qᵀ, after `project`. */
  leverage(i: number, j: number): number {
    const q = this.coordinates;
    return (
      q[4 * i] * q[4 * j] + q[4 * i + 1] * q[4 * j + 1] + q[4 * i + 2] * q[4 * j + 2] + q[4 * i + 3] * q[4 * j + 3]
    );
  }

  /** ‖A‖·‖A⁺‖/4 in the Frobenius norm, which is 1 at best. */
  condition(): number {
    const [u01, u02, u03, u12, u13, u23, d0, d1, d2, d3] = this.#factors;
    const size = d0 * (1 + u01 ** 2 + u02 ** 2 + u03 ** 2) + d1 * (1 + u12 ** 2 + u13 ** 2) + d2 * (1 + u23 ** 2) + d3;
    const [v02, v13] = [u01 * u12 - u02, u12 * u23 - u13];
    const v03 = u02 * u23 - u03 - u01 * v13;
    const inverse =
      1 / d0 + (1 + u01 ** 2) / d1 + (1 + u12 ** 2 + v02 ** 2) / d2 + (1 + u23 ** 2 + v13 ** 2 + v03 ** 2) / d3;
    return Math.sqrt(size * inverse) / 4;
  }
}
