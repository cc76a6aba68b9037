/**
 * Least squares at one point, by modified Gram–Schmidt without square roots. The columns of A, with the values b as one
 * more, are made orthogonal one after the other:
 *
 *     [A b] = Q·U      U[k][j] = (q_k · a_j)/|q_k|²      q_j = a_j − Σ U[k][j]·q_k
 *
 * U has ones on its diagonal, and what is left of b is the residual. One object serves all the points of a block, and
 * allocates nothing.
 */
export class PointFit {
  /** 1 for each row that takes part. */
  readonly used: Uint8Array;
  readonly solution: Float64Array;
  /** The sum of the squared residuals of the rows that took part, and their number. */
  misfit = 0;
  count = 0;
  /** After `project`, for the rows that took no part as well. */
  readonly residuals: Float64Array;
  /** [A b], column after column, from `#start` on. */
  #columns: Float64Array = new Float64Array(0);
  #start = 0;
  readonly #q: Float64Array;
  /** `#u[j][k]` is the share of q_k in column j. */
  readonly #u: Float64Array[];
  readonly #squaredLengths: Float64Array;
  /** After `project`: each row's coordinates on Q's columns, scaled to the length 1. */
  readonly #coordinates: Float64Array;

  constructor(
    readonly rows: number,
    readonly unknowns: number,
  ) {
    this.used = new Uint8Array(rows);
    this.solution = new Float64Array(unknowns);
    this.residuals = new Float64Array(rows);
    this.#q = new Float64Array(rows * (unknowns + 1));
    this.#u = Array.from({ length: unknowns + 1 }, (_, column) => new Float64Array(column));
    this.#squaredLengths = new Float64Array(unknowns + 1);
    this.#coordinates = new Float64Array(rows * unknowns);
  }

  /** How many more rows take part than the unknowns need. */
  get spare(): number {
    return this.count - this.unknowns;
  }

  /** Turns to one point of a block, which holds each point's weighted [A b]. A row that starts with 0 takes no part. */
  load(block: Float64Array, point: number): void {
    const { rows, used } = this;
    const start = point * rows * (this.unknowns + 1);
    this.#columns = block;
    this.#start = start;
    for (let row = 0; row < rows; row++) used[row] = block[start + row] === 0 ? 0 : 1;
  }

  solve(): void {
    const { rows, unknowns, used, solution } = this;
    const columns = this.#columns;
    const q = this.#q;
    const squaredLengths = this.#squaredLengths;
    let count = 0;
    for (let column = 0; column <= unknowns; column++) {
      const from = this.#start + column * rows;
      const own = column * rows;
      const shares = this.#u[column];
      // Each loop over the rows also gathers the column's product with the next q, which last of all is itself.
      let product = 0;
      count = 0;
      for (let row = 0; row < rows; row++) {
        if (used[row] === 0) continue;
        const element = columns[from + row];
        q[own + count] = element;
        product += element * q[count++];
      }
      for (let k = 0; k < column; k++) {
        const share = product / squaredLengths[k];
        const taken = k * rows;
        const next = taken + rows;
        shares[k] = share;
        product = 0;
        for (let row = 0; row < count; row++) {
          const rest = q[own + row] - share * q[taken + row];
          q[own + row] = rest;
          product += rest * q[next + row];
        }
      }
      squaredLengths[column] = product;
    }
    this.count = count;
    this.misfit = squaredLengths[unknowns];

    // U·x is b's shares, solved from the last unknown back.
    for (let k = unknowns - 1; k >= 0; k--) {
      let value = count < unknowns ? Number.NaN : this.#u[unknowns][k];
      for (let later = k + 1; later < unknowns; later++) value -= this.#u[later][k] * solution[later];
      solution[k] = value;
    }
  }

  /** Sets `residuals` and the rows' coordinates from the last solution. */
  project(): void {
    const { rows, unknowns } = this;
    const coordinates = this.#coordinates;
    for (let row = 0; row < rows; row++) {
      const first = row * unknowns;
      for (let column = 0; column <= unknowns; column++) {
        let rest = this.#columns[this.#start + column * rows + row];
        for (let k = 0; k < column; k++) rest -= this.#u[column][k] * coordinates[first + k];
        if (column < unknowns) coordinates[first + column] = rest;
        else this.residuals[row] = rest;
      }
      for (let k = 0; k < unknowns; k++) coordinates[first + k] /= Math.sqrt(this.#squaredLengths[k]);
    }
  }

  /** The element (i, j) of the hat matrix, after `project`: the share of an error in row j that the fit of row i follows. */
  leverage(i: number, j: number): number {
    const { unknowns } = this;
    let sum = 0;
    for (let k = 0; k < unknowns; k++) sum += this.#coordinates[i * unknowns + k] * this.#coordinates[j * unknowns + k];
    return sum;
  }

  /** ‖A‖·‖A⁺‖/unknowns in the Frobenius norm, which is 1 at best. With V = U⁻¹, ‖A⁺‖² = Σ V[k][j]²/|q_j|². */
  condition(): number {
    const inverse = new Float64Array(this.unknowns);
    let norm = 0;
    let inverseNorm = 0;
    for (let column = 0; column < this.unknowns; column++) {
      for (let k = column; k >= 0; k--) {
        inverse[k] = k === column ? 1 : 0;
        for (let later = k + 1; later <= column; later++) inverse[k] -= this.#u[later][k] * inverse[later];
        norm += (k === column ? 1 : this.#u[column][k] ** 2) * this.#squaredLengths[k];
        inverseNorm += inverse[k] ** 2 / this.#squaredLengths[column];
      }
    }
    return Math.sqrt(norm * inverseNorm) / this.unknowns;
  }
}
