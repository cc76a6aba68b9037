import { allocate } from "./block.js";
import { LEAST_CUTOFF, MOST_UNKNOWNS, solveByFormulas } from "./least-norm-formulas.js";
import { isStandIn } from "./recording/stand-in.js";

export interface LinearEquation {
  /** One block an unknown. */
  coefficients: readonly Float64Array[];
  value: Float64Array;
}

export interface MinimumNorm {
  /** One block an unknown. */
  solution: Float64Array[];
  /** For each unknown, from 0 where the equations hide it to 1 where they pin it down. */
  resolution: Float64Array[];
}

/**
 * The least-squares solution of least norm at each point, without the singular values under `cutoff` times the largest.
 * The singular value decomposition is Hestenes's one-sided Jacobi.
 */
export function solveMinimumNorm(equations: readonly LinearEquation[], cutoff: number): MinimumNorm {
  const [rows, cols, points] = [equations.length, equations[0].coefficients.length, equations[0].value.length];
  const isRecorded = equations.some(({ coefficients, value }) => [...coefficients, value].some(isStandIn));
  if (isRecorded && cols <= MOST_UNKNOWNS && cutoff >= LEAST_CUTOFF) return solveByFormulas(equations, cutoff);
  const blocks = () => Array.from({ length: cols }, () => allocate(points));
  const [solution, resolution] = [blocks(), blocks()];
  // Each column holds a column of the matrix, then the matching column of V.
  const height = rows + cols;
  const work = new Float64Array(cols * height);
  const sizes = new Float64Array(cols);
  for (let p = 0; p < points; p++) {
    work.fill(0);
    for (let c = 0; c < cols; c++) {
      for (let r = 0; r < rows; r++) work[c * height + r] = equations[r].coefficients[c][p];
      work[c * height + rows + c] = 1;
    }
    orthogonalise(work, rows, cols);
    let largest = 0;
    for (let c = 0; c < cols; c++) {
      sizes[c] = dot(work, c * height, c * height, rows);
      largest = Math.max(largest, sizes[c]);
    }
    for (let c = 0; c < cols; c++) {
      if (sizes[c] < cutoff * cutoff * largest) continue;
      let along = 0;
      for (let r = 0; r < rows; r++) along += work[c * height + r] * equations[r].value[p];
      for (let k = 0; k < cols; k++) {
        const v = work[c * height + rows + k];
        solution[k][p] += (v * along) / sizes[c];
        resolution[k][p] += v * v;
      }
    }
  }
  return { solution, resolution };
}

function dot(work: Float64Array, a: number, b: number, length: number): number {
  let sum = 0;
  for (let i = 0; i < length; i++) sum += work[a + i] * work[b + i];
  return sum;
}

function orthogonalise(work: Float64Array, rows: number, cols: number): void {
  const height = rows + cols;
  for (let sweep = 0, rotated = true; rotated && sweep < 30; sweep++) {
    rotated = false;
    for (let a = 0; a < cols * height; a += height) {
      for (let b = a + height; b < cols * height; b += height) {
        const aa = dot(work, a, a, rows);
        const bb = dot(work, b, b, rows);
        const ab = dot(work, a, b, rows);
        if (!(ab * ab > 1e-26 * aa * bb) || Math.min(aa, bb) < 1e-30 * Math.max(aa, bb)) continue;
        rotated = true;
        const zeta = (bb - aa) / (2 * ab);
        const tangent = (zeta < 0 ? -1 : 1) / (Math.abs(zeta) + Math.sqrt(1 + zeta * zeta));
        const cosine = 1 / Math.sqrt(1 + tangent * tangent);
        for (let i = 0; i < height; i++) {
          const x = work[a + i];
          work[a + i] = cosine * (x - tangent * work[b + i]);
          work[b + i] = cosine * (tangent * x + work[b + i]);
        }
      }
    }
  }
}
