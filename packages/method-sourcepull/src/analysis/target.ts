// The noise and the gain behind `data.targetSource`, from the fit.
import { inDb, noisySource, type SourceBlock, type StageContext } from "@noisewave/core";
import { drive, fuseReal, type NoiseForm, noiseFactor, productOf, type Sides, sumOf, T0, zeros } from "@noisewave/rf";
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

/** F − 1, and NaN behind a source with no available power. */
const excessBehind = fuseReal((own, back, re, im, gammaRe, gammaIm) => {
  const size = gammaRe.squared().plus(gammaIm.squared());
  const value = own.plus(back.times(size)).plus(re.times(gammaRe)).plus(im.times(gammaIm));
  return size.ifAtLeast(1, Number.NaN, value.over(size.fromIdentity()));
});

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
  const excess = excessBehind(form.own, form.back, form.re, form.im, gamma.gammaRe, gamma.gammaIm);
  return {
    targetTeK: productOf(excess, T0),
    targetNfDb: inDb(sumOf(1, excess)),
    targetGainDb: device && inDb(noiseFactor(drive(source, device), zeros(points, device.s22.rows)).gain),
  };
}
