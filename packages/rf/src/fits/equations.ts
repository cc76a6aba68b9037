import { allocate, borrow } from "../math/block.js";
import { range } from "../math/range.js";
import { leaveOutBadRows, mayHoldBadRows } from "./bad-states.js";
import { PointFit } from "./point-fit.js";

/** What one state says at each point: Σ coefficient·unknown = value. */
export interface StateEquation {
  coefficients: readonly Float64Array[];
  value: Float64Array;
  /** One over the value's standard deviation. Where it is not above zero, or the value is NaN, the state takes no part. */
  weight: Float64Array;
}

export interface EquationFit {
  /** One block an unknown: NaN where there are fewer states than unknowns. */
  solution: Float64Array[];
  /** One block a state: 1 where it took part, and 0 where it is absent or was left out. */
  used: Float64Array[];
  /** One block a state: the share of an error in it that the fit follows. At 1, no other state checks it. */
  leverage: Float64Array[];
  /** One block a state: its value less the fit's, times its weight. */
  residual: Float64Array[];
  /** The sum of the squared residuals of the states in use, and how many more these are than the unknowns. */
  misfit: Float64Array;
  spare: Float64Array;
  /** Of the weighted equations, in the Frobenius norm: 1 at best. */
  condition: Float64Array;
}

export interface EquationFitOptions {
  /** Leaves out bad states at each point. An error under 0.1 dB of this size, one block a state, is never bad. */
  searchAgainst?: readonly Float64Array[];
  /** False gives only the solution. */
  diagnose?: boolean;
}

/** For a first coefficient that is zero, since `PointFit` passes over a row that starts with 0. */
const NEXT_TO_ZERO = 1e-100;

function putWeighted(
  block: Float64Array,
  start: number,
  stride: number,
  from: Float64Array,
  weight: Float64Array,
): void {
  for (let p = 0; p < weight.length; p++) block[start + p * stride] = weight[p] * from[p];
}

function markAbsent(block: Float64Array, row: number, stride: number, { value, weight }: StateEquation): void {
  for (let p = 0; p < value.length; p++) {
    const present = weight[p] > 0 && Number.isFinite(weight[p] * value[p]);
    block[p * stride + row] = present ? block[p * stride + row] || NEXT_TO_ZERO : 0;
  }
}

/** The weighted equations of every point, as `PointFit` takes them. */
function weighted(equations: readonly StateEquation[]): Float64Array {
  const rows = equations.length;
  const stride = rows * (equations[0].coefficients.length + 1);
  const block = borrow(equations[0].value.length * stride);
  for (const [row, equation] of equations.entries()) {
    for (const [column, from] of [...equation.coefficients, equation.value].entries())
      putWeighted(block, column * rows + row, stride, from, equation.weight);
    markAbsent(block, row, stride, equation);
  }
  return block;
}

/** Weighted least squares at each point, by QR. */
export function fitEquations(
  equations: readonly StateEquation[],
  { searchAgainst, diagnose = true }: EquationFitOptions = {},
): EquationFit {
  const points = equations[0].value.length;
  const blocks = (count: number) => range(0, count).map(() => allocate(points));
  const fit = new PointFit(equations.length, equations[0].coefficients.length);
  const solution = blocks(fit.unknowns);
  const [misfit, spare, condition] = blocks(3);
  const [used, leverage, residual] = range(0, 3).map(() => blocks(diagnose ? fit.rows : 0));
  const found = { solution, used, leverage, residual, misfit, spare, condition };
  const relative = allocate(fit.rows);
  const weights = equations.map(({ weight }) => weight);
  const block = weighted(equations);
  function search(p: number, sizes: readonly Float64Array[]): void {
    for (let i = 0; i < fit.rows; i++) relative[i] = fit.used[i] ? 1 / (weights[i][p] * sizes[i][p]) : Number.NaN;
    leaveOutBadRows(fit, relative);
  }
  for (let p = 0; p < points; p++) {
    fit.load(block, p);
    fit.solve();
    if (searchAgainst && mayHoldBadRows(fit.misfit)) search(p, searchAgainst);
    keepSolution(fit, p, found);
    if (diagnose) keepDiagnosis(fit, p, found);
  }
  return found;
}

function keepSolution(fit: PointFit, p: number, { solution, misfit, spare }: EquationFit): void {
  for (let k = 0; k < fit.unknowns; k++) solution[k][p] = fit.solution[k];
  misfit[p] = fit.misfit;
  spare[p] = fit.spare;
}

function keepDiagnosis(fit: PointFit, p: number, { condition, used, leverage, residual }: EquationFit): void {
  condition[p] = fit.condition();
  fit.project();
  for (let i = 0; i < fit.rows; i++) {
    used[i][p] = fit.used[i];
    leverage[i][p] = fit.used[i] ? fit.leverage(i, i) : 0;
    residual[i][p] = fit.residuals[i];
  }
}
