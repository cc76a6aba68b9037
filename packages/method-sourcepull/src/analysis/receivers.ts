import {
  InputError,
  inDb,
  type NetworkBlock,
  type PowerBlock,
  type PowerScale,
  type ReceiverModel,
  receiverModel,
  type StageContext,
} from "@noisewave/core";
import {
  fuse,
  identity,
  type Matrix,
  type NoiseForm,
  type NoisyNetwork,
  noiseParametersOf,
  range,
  sideBySide,
  solveForm,
  T0,
  Z0,
  zeros,
} from "@noisewave/rf";
import { diagnosedFit } from "./fit.js";
import { judgeFit } from "./judge-fit.js";
import type { ReceiverStates } from "./receiver-states.js";
import { type FitContext, type Weighing, weighed, weighStates } from "./weighing.js";

/**
 * The receiver's noise waves straight from the fit, in which they are linear. With c = (re − j·im)/2, in units of T0:
 *
 *     ⟨|c2|²⟩ = own      ⟨c1·c2*⟩ = c + Γr·own      ⟨|c1|²⟩ = back + 2·Re(c·Γr*) + |Γr|²·own
 */
const noiseWaves = fuse((own, back, re, im, match) => {
  const c = re.minus(im.timesJ()).scaled(0.5);
  const c11 = back.plus(c.times(match.adjoint()).realPart().scaled(2)).plus(match.squared().times(own));
  return [c11.scaled(T0), c.plus(match.times(own)).scaled(T0), own.scaled(T0)];
});

function fittedReceiver({ own, back, re, im }: NoiseForm, match: Matrix): NoisyNetwork {
  const [c11, c12, c22] = noiseWaves(own, back, re, im, match);
  const none = zeros(match.points, 1);
  return { s11: match, s12: none, s21: identity(match.points, 1), s22: none, c11, c12, c22 };
}

/** A fit is beyond any scatter when its noise matrix has a negative eigenvalue of this share of the positive one. */
const FAR_FROM_PHYSICAL = 0.1;

/** The receiver's parameters, NaN where they are unphysical. */
function judgeReceiver(form: NoiseForm, whose: string, { refuse, warn }: StageContext) {
  const { faults, fMin, rnOhm, gammaOptRe, gammaOptIm } = noiseParametersOf(form, Z0);
  refuse(
    "receiver-unphysical",
    `The noise parameters of ${whose} are far from physical. Check the noise bandwidth, the power calibration, the receivers' match, and that each state has its own files.`,
    (p) => {
      const [sum, gap] = [form.own[p] + form.back[p], Math.hypot(form.own[p] - form.back[p], form.re[p], form.im[p])];
      return !(gap - sum < FAR_FROM_PHYSICAL * (gap + sum));
    },
  );
  warn(
    "receiver-unphysical-fit",
    `The noise parameters of ${whose} are slightly unphysical. The fit still corrects this run's readings, but they are left empty, and later runs cannot take them.`,
    (p) => faults[p] > 0,
  );
  return [inDb(fMin), rnOhm, gammaOptRe, gammaOptIm].map((values) =>
    values.map((value, p) => (faults[p] ? Number.NaN : value)),
  );
}

/** The survey that gives the weighing of each receiver's states. */
export const surveyReceivers = ({ receiverStates }: ReceiverStates, context: FitContext) => ({
  receiverWeighings: receiverStates.map((states) => weighStates(states, context)),
});

interface Values extends ReceiverStates {
  receiverWeighings: Weighing[];
  tuned: boolean;
  scale: PowerScale;
  receivers?: NetworkBlock[];
  receiverNoise?: PowerBlock;
}

function fitReceivers({ receiverStates, receiverMatches, receiverWeighings, tuned }: Values, context: StageContext) {
  const fitted = receiverStates.map((states, i) => {
    const whose = `receiver ${i + 3}`;
    const weighing = receiverWeighings[i];
    const withWeights = weighed(states, weighing, whose, context);
    if (context.trial) return { network: fittedReceiver(solveForm(withWeights), receiverMatches[i]), parameters: [] };
    const fit = diagnosedFit(withWeights);
    judgeFit({ states, tuned, fit, weighing, whose, unknowns: 4 }, context);
    return { network: fittedReceiver(fit, receiverMatches[i]), parameters: judgeReceiver(fit, whose, context) };
  });
  const networks = fitted.map(({ network }) => network);
  if (context.trial) return { networks };
  const [receiverNfMinDb, receiverRnOhm, receiverGammaOptRe, receiverGammaOptIm] = range(0, 4).map((k) =>
    fitted.map(({ parameters }) => parameters[k]),
  );
  return { networks, columns: { receiverNfMinDb, receiverRnOhm, receiverGammaOptRe, receiverGammaOptIm } };
}

/** The stage that gives `receiverModel`: fitted to the receivers' own pass where there is one, and as given otherwise. */
export function characteriseReceivers(values: Values, context: StageContext): { receiverModel: ReceiverModel } {
  const { receiverStates, scale, receivers, receiverNoise } = values;
  if (receiverStates.length === 0) {
    if (!receiverNoise && !receivers?.every(({ noise }) => noise)) {
      throw new InputError(
        "The receivers' own noise is unknown. Give the states their `receiverNoise`, or `data.receivers` as .s2p files with noise parameters, or, behind isolators, `data.receiverNoise` on matched loads.",
      );
    }
    const onLoads = receiverNoise && { ...receiverNoise, kelvin: scale.kelvin(receiverNoise) };
    return { receiverModel: receiverModel(onLoads, receivers, context) };
  }
  const { networks, columns } = fitReceivers(values, context);
  const all = networks.length === 1 ? networks[0] : sideBySide(networks);
  return { receiverModel: { each: networks, all, matchKnown: !!receivers, noiseParametersKnown: true }, ...columns };
}
