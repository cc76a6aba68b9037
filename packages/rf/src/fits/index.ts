export { countDistinct, distanceFromCircle, type Gamma } from "./constellation.js";
export { fitNoise, type NoiseFit, type NoiseFitOptions, type SourceState } from "./fit-noise.js";
export {
  type CheckedNoiseParameters,
  type NoiseForm,
  noiseFactorAt,
  noiseParametersOf,
  UNPHYSICAL,
} from "./noise-form.js";
