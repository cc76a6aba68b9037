import { fuse, interpolateMatrix, type Matrix, real, zeros } from "@noisewave/rf";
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
const gainAtEachPoint = fuse((_trace, ...ofGain) => [gainFactor(ofGain).real()]);

/**
 * The mean of N products x·xᴴ is L·(I + E)·Lᴴ, where L·Lᴴ is the true covariance, and E is Hermitian with a variance of
 * 1/N in each element (the Wishart distribution for large N).
 */
function perturbCovariance(block: CovarianceBlock, errors: Errors): CovarianceBlock {
  const scatter = errors.accuracy.radiometer ?? scatterOf(block);
  const [gain3, gain4] = block.traces.map((trace, i) => {
    const power = real(block.watts, i, i);
    return gainAtEachPoint(power, ...gainErrors(block, trace, power, errors))[0];
  });
  const [e33, e44, eRe, eIm] = ["33", "44", "re", "im"].map((part) => errors.own(`radiometer ${part}`));
  const watts = zeros(block.watts.points, 2);
  const [x, z] = [block.watts.data, watts.data];
  for (let t = 0, p = 0; t < errors.trials; t++) {
    const first = 1 + scatter * e33[t];
    for (const end = p + errors.width; p < end; p++) {
      const at = 8 * p;
      const crossGain = Math.sqrt(gain3[p] * gain4[p]);
      // L = [[a, 0], [(uRe − j·uIm), b]], and v = b·E12.
      const a = Math.sqrt(x[at]);
      const uRe = x[at + 2] / a;
      const uIm = x[at + 3] / a;
      const rest = Math.max(0, x[at + 6] - uRe * uRe - uIm * uIm);
      const vRe = Math.sqrt(rest / 2) * scatter * eRe[t];
      const vIm = Math.sqrt(rest / 2) * scatter * eIm[t];
      z[at] = gain3[p] * x[at] * first;
      z[at + 2] = z[at + 4] = crossGain * a * (uRe * first + vRe);
      z[at + 3] = crossGain * a * (uIm * first + vIm);
      z[at + 5] = -z[at + 3];
      z[at + 6] =
        gain4[p] * ((uRe * uRe + uIm * uIm) * first + 2 * (uRe * vRe + uIm * vIm) + rest * (1 + scatter * e44[t]));
    }
  }
  return { ...block, watts };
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
