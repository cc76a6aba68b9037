import { type Matrix, matrixOf } from "@noisewave/rf";
import { type Complex, DEGREE, line, polar, times } from "./complex.js";

export type HybridKind = "thesis" | "ideal" | "quadrature";

const HALF_DB = 10 * Math.log10(0.5);
const ZERO: Complex = [0, 0];

/** A reciprocal network from the upper triangle of its S matrix. */
export function reciprocal(frequencyHz: readonly number[], upper: (hertz: number) => Complex[][]): Matrix {
  const points = frequencyHz.map(upper);
  const size = points[0].length;
  return matrixOf(points.length, size, size, (p, r, c) => points[p][Math.min(r, c)][Math.abs(r - c)]);
}

/**
 * Ports 1 and 2 are balanced and 3 is the Δ port; the Σ port is terminated inside. `thesis` has the 0.4 dB and the 5° or so
 * of imbalance of Andee's hybrid (Université de Lille 1, 2015), and 27 dB of return loss. The two of a bench differ.
 */
export function hybrid(kind: HybridKind, side: "input" | "output", frequencyHz: readonly number[]): Matrix {
  return reciprocal(frequencyHz, (hertz) => {
    if (kind === "ideal") return [[ZERO, ZERO, [Math.SQRT1_2, 0]], [ZERO, [-Math.SQRT1_2, 0]], [ZERO]];
    const unit = side === "input" ? 1.1 : 1;
    const skew = (side === "input" ? -1 : 1) * (5 + 0.5 * Math.sin(hertz / 2e8));
    const turn = polar(1, ((kind === "quadrature" ? 90 : 180) + skew) * DEGREE);
    const path = (lossDb: number) => line(HALF_DB - lossDb, 300e-12 * unit, hertz);
    const echo = (db: number, seconds: number) => line(db, seconds * unit, hertz);
    return [
      [echo(-27, 410e-12), echo(-33, 600e-12), path(0.5 * unit)],
      [echo(-28, 730e-12), times(path(0.5 * unit + 0.4), turn)],
      [echo(-27, 520e-12)],
    ];
  });
}

/** A matched, symmetric Wilkinson divider with 0.3 dB of excess loss, fed at port 3. */
export function splitter(frequencyHz: readonly number[]): Matrix {
  return reciprocal(frequencyHz, (hertz) => {
    const path = line(HALF_DB - 0.3, 250e-12, hertz);
    return [[ZERO, ZERO, path], [ZERO, path], [ZERO]];
  });
}
