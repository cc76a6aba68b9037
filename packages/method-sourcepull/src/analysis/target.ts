// The noise and the gain behind `data.targetSource`, from the fit.
import { inDb, noisySource, type SourceBlock, type StageContext } from "@noisewave/core";
import { drive, type NoiseForm, noiseFactor, pointwise, type Sides, T0, zeros } from "@noisewave/rf";
import { formAt } from "./judge-fit.js";
import { differentialGamma } from "./sources.js";
import { availableShare } from "./state.js";

/** At this |Γdc|², 1 % of the common-mode noise that the inputs send back becomes differential. */
const UNBALANCED = 0.1 ** 2;

interface Values {
  targetSource?: SourceBlock;
  form: NoiseForm;
  /** A whole receiver has none, and one input. */
  device?: Sides;
}

export function behindTarget({ targetSource, form, device }: Values, { points, ambientK, warn }: StageContext) {
  if (!targetSource) return {};
  const source = noisySource(targetSource, device?.s11.rows ?? 1, ambientK);
  const gamma = differentialGamma(source.s);
  const lossless = (p: number) => availableShare(gamma, p) <= 0;
  warn(
    "target-lossless",
    `${targetSource.label} reflects all that it receives, so it has no available power, and there is no noise figure behind it.`,
    lossless,
  );
  warn(
    "target-unbalanced",
    `${targetSource.label} differs between the two inputs, so it turns common-mode noise into differential, which noise parameters leave out. Use \`method: noise-matrix\`.`,
    (p) => gamma.converted[p] > UNBALANCED,
    { doubtful: true },
  );
  const value = formAt(form, gamma);
  const targetTeK = pointwise(points, (p) => (lossless(p) ? Number.NaN : (T0 * value[p]) / availableShare(gamma, p)));
  return {
    targetTeK,
    targetNfDb: inDb(pointwise(points, (p) => 1 + targetTeK[p] / T0)),
    targetGainDb: device && inDb(noiseFactor(drive(source, device), zeros(points, device.s22.rows)).gain),
  };
}
