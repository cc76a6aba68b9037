// No mix of a device's noise waves has a negative power: w·C·wᴴ ≥ 0 for every w.
import type { StageContext } from "@noisewave/core";
import {
  blockDiagonal,
  complex,
  constant,
  entriesOf,
  identity,
  imaginary,
  type Matrix,
  multiply,
  normSquared,
  pointwise,
  propagate,
  range,
  real,
  scale,
  subtract,
} from "@noisewave/rf";
import { deviationsOf } from "./deviations.js";
import type { Solved } from "./solve.js";

const SQUARINGS = 16;

function trace(m: Matrix): Float64Array {
  const diagonal = range(0, m.rows).map((i) => real(m, i, i));
  return pointwise(m.points, (p) => diagonal.reduce((sum, element) => sum + element[p], 0));
}

/** v·vᴴ for the eigenvector v of the least eigenvalue. It is what remains of (‖m‖·I − m)ⁿ for a large n. */
function leastProjector(m: Matrix): Matrix {
  let power = subtract(scale(identity(m.points, m.rows), normSquared(m).map(Math.sqrt)), m);
  for (let k = 0; k < SQUARINGS; k++) {
    const squared = multiply(power, power);
    const reciprocal = trace(squared).map((sum) => 1 / sum);
    power = scale(squared, reciprocal);
  }
  return power;
}

/** What the eigenvalue may fall under zero by: this many standard deviations, and this much for the power calibration. */
const ALLOWED = { deviations: 4, calibration: 0.03 };

/** The stage that checks the least eigenvalue of D·C·D, where D scales each port by its size. */
export function judgePhysical({ solved }: { solved: Solved }, { points, trial, warn }: StageContext) {
  if (trial) return {};
  const d = blockDiagonal(solved.portK.map((kelvin) => complex(kelvin.map((each) => each ** -0.5))));
  const scaled = propagate(d, solved.c);
  const projector = leastProjector(scaled);
  const leastEigenvalue = trace(multiply(projector, scaled));
  // The eigenvalue is trace(Q·C) with Q = D·v·vᴴ·D, in which each element above the diagonal counts twice.
  const q = propagate(d, projector);
  const coefficients = entriesOf(q.rows).map(({ row, col, part }) =>
    (part === "im" ? imaginary : real)(q, row, col).map((element) => (part === "diagonal" ? element : 2 * element)),
  );
  const [deviation] = deviationsOf(solved.equations, [{ coefficients, size: constant(points, 1) }]);
  const physical = pointwise(points, (p) =>
    Number(leastEigenvalue[p] >= -(ALLOWED.deviations * deviation[p] + ALLOWED.calibration)),
  );
  warn(
    "unphysical-matrix",
    "The noise matrix is not physical within its uncertainty: some source would give a negative noise power. Check the power calibration, the noise bandwidth, the hybrid, and each source's file and order (+, −).",
    (p) => physical[p] === 0,
    { doubtful: true },
  );
  return { leastEigenvalue, physical };
}
