// What the methods that measure the outputs' correlation add to `outputNoiseColumns`.
import { differentialPower, imaginary, type Matrix, pointwise, productOf, real, sumOf } from "@noisewave/rf";
import type { Column } from "../kernel/contracts/result.js";
import type { Where } from "../kernel/contracts/stage.js";

export const correlationColumns = {
  correlationImK: {
    explainsGaps: true,
    label: "Correlation, imaginary part",
    unit: "K",
    plot: "Output noise and correlation",
  },
  differentialModeK: { label: "Differential output noise", unit: "K", plot: "Output noise by mode" },
  commonModeK: { label: "Common-mode output noise", unit: "K", plot: "Output noise by mode" },
} satisfies Record<string, Column>;

/** `correlationColumns` from the noise at the outputs. The imaginary part is left empty where it is `hidden`. */
export function noiseByMode(outputCovariance: Matrix, hidden: Where) {
  const [re, im] = [real(outputCovariance, 0, 1), imaginary(outputCovariance, 0, 1)];
  const differentialModeK = differentialPower(outputCovariance);
  const gaps = pointwise(im.length, (p) => (hidden(p) ? Number.NaN : 0));
  return {
    correlationImK: sumOf(im, gaps),
    differentialModeK,
    commonModeK: sumOf(differentialModeK, productOf(2, re)),
  };
}
