import { Formula, fuse, fuseReal, interpolateMatrix, type Matrix, real } from "@noisewave/rf";
import type { CovarianceReading } from "../../kernel/contracts/reading.js";
import type { Errors, ReadingSpec } from "../../kernel/contracts/reading-spec.js";
import { placeExactly } from "../../kernel/readings/placement.js";
import { readingOf } from "../../kernel/readings/specs.js";
import { type DetectedBlock, detectedBlock, gainErrors, gainFactor, scatterOf } from "./detected.js";

export interface CovarianceBlock extends DetectedBlock {
  /** ⟨x·xᴴ⟩ of the two receivers. */
  watts: Matrix;
}

/** Of the trace, it takes only the count of points. */
const gainAtEachPoint = fuseReal((_trace, ...ofGain) => gainFactor(ofGain));

/**
 * The mean of N products x·xᴴ is L·(I + E)·Lᴴ, where L·Lᴴ is the true covariance, and E is Hermitian with a variance of
 * 1/N in each element (the Wishart distribution for large N).
 */
const scattered = fuse((watts, gain3, gain4, scatter, e33, e44, eRe, eIm) => {
  const first = watts.element(0, 0).realPart().root();
  const shared = watts.element(0, 1).adjoint().over(first);
  const rest = watts.element(1, 1).realPart().minus(shared.squared());
  const lower = Formula.of([
    [first, first.scaled(0)].map((element) => element.times(gain3.root())),
    [shared, rest.ifAtLeast(0, rest, 0).root()].map((element) => element.times(gain4.root())),
  ]);
  const e34 = eRe.plus(eIm.timesJ()).scaled(Math.SQRT1_2);
  const e = Formula.of([
    [e33, e34],
    [e34.adjoint(), e44],
  ]);
  const identity = e.scaled(0).fromIdentity();
  return [lower.propagating(identity.plus(e.scaled(scatter)))];
});

function perturbCovariance(block: CovarianceBlock, errors: Errors): CovarianceBlock {
  const scatter = errors.accuracy.radiometer ?? scatterOf(block);
  const gains = block.traces.map((trace, i) => {
    const power = real(block.watts, i, i);
    return gainAtEachPoint(power, ...gainErrors(block, trace, power, errors));
  });
  const draws = ["33", "44", "re", "im"].map((part) => ({ perTrial: errors.own(`radiometer ${part}`) }));
  return { ...block, watts: scattered(block.watts, ...gains, scatter, ...draws)[0] };
}

/** The 2×2 covariance of two coherent receivers' samples. */
export function covariance(about: string): ReadingSpec<CovarianceBlock> {
  return readingOf<CovarianceBlock, CovarianceReading, never>(about, {
    kind: "covariance",
    block: (reading, context) => ({
      ...detectedBlock(reading, context),
      watts: interpolateMatrix(reading.watts, placeExactly(reading.frequencyHz, context)).matrix,
    }),
    check({ watts: { data } }, findings, label) {
      findings.refuse(
        "reading-missing",
        `${label} holds no valid power.`,
        (p) => !(data[8 * p] > 0 && data[8 * p + 6] > 0),
      );
    },
    perturb: perturbCovariance,
  });
}
