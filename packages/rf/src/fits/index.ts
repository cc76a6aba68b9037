export type { SurveyedEquation } from "./band-search.js";
export { countDistinct, distanceFromCircle, type Gamma } from "./constellation.js";
export { type EquationFit, fitEquations, type StateEquation } from "./equations.js";
export { fitNoise, type NoiseFit, type NoiseFitOptions, type SourceState } from "./fit-noise.js";
export {
  type CheckedNoiseParameters,
  type NoiseForm,
  noiseFactorAt,
  noiseParametersOf,
  UNPHYSICAL,
} from "./noise-form.js";
export * from "./normal-equations.js";
export { median } from "./scatter.js";
export { type FormState, formCoefficients, solveForm } from "./solve-form.js";
export { type Survey, surveyStates } from "./survey.js";
