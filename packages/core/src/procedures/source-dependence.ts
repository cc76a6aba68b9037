// A source's reflection acts through the device's noise parameters, which only a source-pull measures.
import { type DrivenDevice, differentialRow, fuse, type Matrix, normSquared, pointwise, scale } from "@noisewave/rf";
import type { StageContext } from "../kernel/contracts/stage.js";
import { anyPhase, evenlyBetween } from "./draws.js";
import { mismatchErrors } from "./mismatch.js";

/** Noise parameters in units of the noise temperature on a matched source, so that least + growth·|Γopt|² = 1. */
export interface SourceDependence {
  /** Tmin. */
  least: Float64Array;
  /** t = 4·Rn·T0/(Z0·|1 + Γopt|²). */
  growth: Float64Array;
  /** As a 1×1 matrix: the same at every input. */
  gammaOpt: Matrix;
}

/** In trials, the loads are not quite matched, and `dependence` says what that does to the device's noise. */
export type DrivenByLoads = DrivenDevice & { dependence?: SourceDependence };

/** An input that reflects more, as an unstable one does, still has its Γopt inside the Smith chart. */
const LARGEST_GAMMA_OPT = 0.9;

/**
 * In Monte Carlo trials, noise parameters that a device with the reflection `s11` may have: |Γopt| = |S11| at any angle,
 * and a Lange ratio 4·N·T0/Tmin = t·(1 − |Γopt|²)/Tmin from 1 to 2, the range of a transistor.
 */
export function unknownSourceDependence(s11: Matrix, context: StageContext): SourceDependence | undefined {
  const errors = mismatchErrors(context);
  if (!errors) return undefined;
  const { points } = context;
  const reflected = normSquared(s11);
  const size = pointwise(points, (p) => Math.min(Math.sqrt(reflected[p] / s11.rows), LARGEST_GAMMA_OPT));
  const lange = evenlyBetween(errors, "Lange ratio", 1, 2);
  const ratio = pointwise(points, (p) => lange[p] / (1 - size[p] ** 2));
  const least = pointwise(points, (p) => 1 / (1 + ratio[p] * size[p] ** 2));
  const direction = anyPhase(errors, "Γopt", () => 1);
  return { least, growth: pointwise(points, (p) => ratio[p] * least[p]), gammaOpt: scale(direction, size) };
}

const gainOf = fuse((row, reflection) => [row.squared().minus(row.times(reflection).squared()).real()]);
const distanceOf = fuse((row, reflection, gammaOpt) => [
  row.times(reflection).minus(row.scaled(gammaOpt)).squared().real(),
]);

/**
 * The device's own noise that the row w carries from its inputs, for each kelvin of its noise temperature on a matched
 * source. Without `dependence`, that temperature is the same behind any source.
 *
 *     least·w·(I − Γ·Γᴴ)·wᴴ + growth·|w·(Γ − Γopt)|²
 */
export function noisePerKelvin(row: Matrix, reflection: Matrix, dependence?: SourceDependence): Float64Array {
  const [gain] = gainOf(row, reflection);
  if (!dependence) return gain;
  const { least, growth, gammaOpt } = dependence;
  const [distance] = distanceOf(row, reflection, gammaOpt);
  return pointwise(gain.length, (p) => least[p] * gain[p] + growth[p] * distance[p]);
}

/** The noise factor on a matched source, from that behind the source which the device has. */
export function onMatchedSource(factor: Float64Array, { forward, source, dependence }: DrivenByLoads): Float64Array {
  if (!dependence) return factor;
  const row = differentialRow(forward);
  const gain = noisePerKelvin(row, source.s);
  const noise = noisePerKelvin(row, source.s, dependence);
  return pointwise(factor.length, (p) => 1 + ((factor[p] - 1) * gain[p]) / noise[p]);
}
