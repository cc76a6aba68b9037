// A receiver of unknown gain g and the match Γr, which reads P in any linear unit. Behind a source that sends Cs:
//
//     P·|1 − Γ·Γr|² = g·(Cs + T0·(own + back·|Γ|² + re·Re Γ + im·Im Γ))
//
// That is linear in g and in g times each of the four numbers of its noise.
import {
  InputError,
  inDb,
  type NetworkBlock,
  noisySource,
  type PowerBlock,
  receiverMatch,
  type SourceBlock,
  type StageContext,
} from "@noisewave/core";
import {
  constant,
  fitEquations,
  formCoefficients,
  type Gamma,
  type NoiseForm,
  quotientOf,
  range,
  real,
  solveEquations,
  solveForm,
  T0,
  Z0,
} from "@noisewave/rf";
import { fittedAndJudged, fittedInTrial } from "./fit.js";
import { refuseDegenerate } from "./judge-fit.js";
import { onSinglePath } from "./receiver-states.js";
import { availableShare, type PulledState, precisionOf, stateName } from "./state.js";
import { type FitContext, precisionIn, surveyed, type Weighing, weighed, weighStates } from "./weighing.js";

/** Its value is P·|1 − Γ·Γr|². */
interface Spectrum extends PulledState {
  /** Cs. */
  sentK: Float64Array;
}

interface Readings {
  states: { source: SourceBlock; outputNoise: PowerBlock }[];
  receivers?: NetworkBlock[];
}

/** Less than this of the sources' noise, beyond what the receiver's own could mimic, leaves the gain to chance. */
const LEAST_CONTRAST_K = 3;

function requireOneScale([first, ...others]: PowerBlock[]): void {
  const odd = others.find(
    (other) => other.noiseBandwidthHz !== first.noiseBandwidthHz || other.calibrated !== first.calibrated,
  );
  if (!odd) return;
  throw new InputError(
    `${first.label} and ${odd.label} differ in bandwidth or in unit, which would be read as noise. Take all with the same settings.`,
  );
}

/** At one temperature T, every source sends T·(1 − |Γ|²), which is a `NoiseForm` itself. */
function refuseHiddenGain(spectra: readonly Spectrum[], { points, refuse }: StageContext): void {
  const weight = constant(points, 1);
  const { misfit } = solveForm(spectra.map((spectrum) => ({ ...spectrum, value: spectrum.sentK, weight })));
  const hidden = (p: number) => misfit[p] < LEAST_CONTRAST_K ** 2;
  function atOneTemperature(p: number): boolean {
    const total = (part: (spectrum: Spectrum) => number) => spectra.reduce((sum, each) => sum + part(each), 0);
    const meanK = total(({ sentK }) => sentK[p]) / total((spectrum) => availableShare(spectrum, p));
    return spectra.every((each) => Math.abs(each.sentK[p] - meanK * availableShare(each, p)) < LEAST_CONTRAST_K);
  }
  refuse(
    "one-temperature",
    "All the sources are at one temperature, so the receiver's gain cannot be told from its noise. Add a noise source with its `enr`, or a hot or cold load with its `temperature`.",
    (p) => hidden(p) && atOneTemperature(p),
  );
  refuse(
    "gain-hidden",
    "The sources at the room's temperature do not fix the noise parameters by themselves, so the receiver's gain cannot be told from its noise. Add a matched load at the room's temperature, or else an open or a short behind another length of line.",
    hidden,
  );
}

/** The stage that gives the `spectra`. */
export function readSpectra({ states, receivers }: Readings, context: StageContext): { spectra: Spectrum[] } {
  const { ambientK, trial, warn } = context;
  const match = receiverMatch(receivers, 0, context);
  const spectra = states.map(({ source, outputNoise }, index): Spectrum => {
    const { s, c } = noisySource(source, 1, ambientK);
    const [power] = outputNoise.watts;
    const [gammaRe, gammaIm, value] = onSinglePath(s, match, power);
    const precision = trial ? undefined : precisionOf(outputNoise, power, value);
    return { name: stateName(index, outputNoise), gammaRe, gammaIm, value, sentK: real(c), precision };
  });
  if (trial) return { spectra };
  requireOneScale(states.map(({ outputNoise }) => outputNoise));
  if (!receivers) {
    warn(
      "receivers-guessed",
      "The receiver's match is unknown and taken as perfect, which moves its noise parameters. Give `data.receivers` as a .s1p file.",
    );
  }
  const gammasAt = (p: number) => spectra.map(({ gammaRe, gammaIm }): Gamma => [gammaRe[p], gammaIm[p]]);
  refuseDegenerate(gammasAt, context);
  refuseHiddenGain(spectra, context);
  return { spectra };
}

const coefficientsOf = (spectrum: Spectrum): Float64Array[] => [
  ...formCoefficients(spectrum),
  quotientOf(spectrum.sentK, T0),
];

/** The survey that gives the spectra's `weighing`. */
export function surveySpectra({ spectra }: { spectra: Spectrum[] }, context: FitContext): { weighing: Weighing } {
  const equations = spectra.map((spectrum) => surveyed(spectrum, coefficientsOf(spectrum), spectrum.value));
  return { weighing: weighStates(spectra, context, equations) };
}

/** With the gain known, a spectrum is a state like any other. `unit` is the reading of T0. */
function calibrated(spectrum: Spectrum, unit: Float64Array): PulledState {
  const scaled = (values: Float64Array) => values.map((value, p) => value / unit[p]);
  const precision = precisionIn(spectrum);
  return {
    ...spectrum,
    value: spectrum.value.map((value, p) => value / unit[p] - spectrum.sentK[p] / T0),
    precision: { ...precision, sensitivity: scaled(precision.sensitivity), deviation: scaled(precision.deviation) },
  };
}

/** The last unknown is the reading of T0, which the others are multiples of. */
function formOf(solution: readonly Float64Array[]): NoiseForm {
  const [own, back, re, im] = range(0, 4).map((k) => quotientOf(solution[k], solution[4]));
  return { own, back, re, im };
}

/** The stage that gives the receiver's `form` and `parameters`. */
export function fitSpectra({ spectra, weighing }: { spectra: Spectrum[]; weighing: Weighing }, context: StageContext) {
  const { trial, refuse } = context;
  const whose = "the receiver";
  const equations = weighed(spectra, weighing, whose, context).map(({ value, weight }, i) => ({
    coefficients: coefficientsOf(spectra[i]),
    value,
    weight,
  }));
  if (trial) return fittedInTrial(formOf(solveEquations(equations).solution), Z0, context);
  const { solution, ...diagnosis } = fitEquations(equations);
  const unit = solution[4];
  refuse(
    "hot-not-above-cold",
    "The hotter sources do not read more than the colder ones. Check that the noise source was on, that its spectra on and off are not swapped, and which source has `enr` or `temperature`.",
    (p) => unit[p] <= 0,
  );
  const states = spectra.map((spectrum) => calibrated(spectrum, unit));
  const fit = { ...diagnosis, ...formOf(solution) };
  return {
    ...fittedAndJudged({ states, tuned: false, fit, weighing, whose, unknowns: 5 }, Z0, context),
    receiverGainDb: inDb(unit.map((reading) => reading / T0)),
  };
}
