// A source's reflection acts through the device's noise parameters, which only a source-pull measures.
import { type DrivenDevice, type Formula, fuse, type Matrix } from "@noisewave/rf";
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

const parametersOf = fuse((s11, lange, direction) => {
  const reflected = s11.squared().over(s11.rows).root();
  const size = reflected.ifAtLeast(LARGEST_GAMMA_OPT, LARGEST_GAMMA_OPT, reflected);
  const ratio = lange.over(size.squared().fromIdentity());
  const least = ratio.times(size.squared()).plus(1).inverse();
  return [least.real(), ratio.times(least).real(), direction.times(size)];
});

/**
 * In Monte Carlo trials, noise parameters that a device with the reflection `s11` may have: |Γopt| = |S11| at any angle,
 * and a Lange ratio 4·N·T0/Tmin = t·(1 − |Γopt|²)/Tmin from 1 to 2, the range of a transistor.
 */
export function unknownSourceDependence(s11: Matrix, context: StageContext): SourceDependence | undefined {
  const errors = mismatchErrors(context);
  if (!errors) return undefined;
  const lange = evenlyBetween(errors, "Lange ratio", 1, 2);
  const direction = anyPhase(errors, "Γopt", () => 1);
  const [least, growth, gammaOpt] = parametersOf(s11, lange, direction);
  return { least, growth, gammaOpt };
}

const gainOf = (row: Formula, reflection: Formula): Formula => row.squared().minus(row.times(reflection).squared());

function dependentNoise(row: Formula, reflection: Formula, [least, growth, gammaOpt]: Formula[]): Formula {
  const distance = row.times(reflection).minus(row.scaled(gammaOpt)).squared();
  return least.times(gainOf(row, reflection)).plus(growth.times(distance));
}

const steadyPerKelvin = fuse((row, reflection) => [gainOf(row, reflection).real()]);
const dependentPerKelvin = fuse((row, reflection, ...parameters) => [
  dependentNoise(row, reflection, parameters).real(),
]);

/**
 * The device's own noise that the row w carries from its inputs, for each kelvin of its noise temperature on a matched
 * source. Without `dependence`, that temperature is the same behind any source.
 *
 *     least·w·(I − Γ·Γᴴ)·wᴴ + growth·|w·(Γ − Γopt)|²
 */
export function noisePerKelvin(row: Matrix, reflection: Matrix, dependence?: SourceDependence): Float64Array {
  if (!dependence) return steadyPerKelvin(row, reflection)[0];
  return dependentPerKelvin(row, reflection, dependence.least, dependence.growth, dependence.gammaOpt)[0];
}

const matchedFactor = fuse((factor, forward, reflection, ...parameters) => {
  const row = forward.differential();
  return [
    factor
      .minus(1)
      .times(gainOf(row, reflection))
      .over(dependentNoise(row, reflection, parameters))
      .plus(1)
      .real(),
  ];
});

/** The noise factor on a matched source, from that behind the source which the device has. */
export function onMatchedSource(factor: Float64Array, { forward, source, dependence }: DrivenByLoads): Float64Array {
  if (!dependence) return factor;
  return matchedFactor(factor, forward, source.s, dependence.least, dependence.growth, dependence.gammaOpt)[0];
}
