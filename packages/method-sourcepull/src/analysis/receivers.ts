import {
  InputError,
  inDb,
  type NetworkBlock,
  type PowerBlock,
  type PowerScale,
  type ReceiverModel,
  receiverModel,
} from "@noisewave/core";
import {
  fitNoise,
  identity,
  type Matrix,
  type NoiseForm,
  type NoisyNetwork,
  noiseParametersOf,
  range,
  sideBySide,
  T0,
  Z0,
  zeros,
} from "@noisewave/rf";
import type { TunerState } from "../readings.js";
import type { FitContext } from "./fit.js";
import { judgeFit, type NamedState } from "./judge-fit.js";
import { receiverStates } from "./receiver-states.js";
import { deviceSideOf } from "./source-state.js";

/**
 * The receiver's noise waves straight from the fit, in which they are linear. With c = (re − j·im)/2, in units of T0:
 *
 *     ⟨|c2|²⟩ = own      ⟨c1·c2*⟩ = c + Γr·own      ⟨|c1|²⟩ = back + 2·Re(c·Γr*) + |Γr|²·own
 */
function fittedReceiver({ own, back, re, im }: NoiseForm, match: Matrix): NoisyNetwork {
  const { points, data: gamma } = match;
  const [c11, c12, c22] = [zeros(points, 1), zeros(points, 1), zeros(points, 1)];
  for (let p = 0, at = 0; p < points; p++, at += 2) {
    const size = gamma[at] * gamma[at] + gamma[at + 1] * gamma[at + 1];
    c22.data[at] = T0 * own[p];
    c12.data[at] = T0 * (re[p] / 2 + gamma[at] * own[p]);
    c12.data[at + 1] = T0 * (-im[p] / 2 + gamma[at + 1] * own[p]);
    c11.data[at] = T0 * (back[p] + re[p] * gamma[at] - im[p] * gamma[at + 1] + size * own[p]);
  }
  return { s11: match, s12: zeros(points, 1), s21: identity(points, 1), s22: zeros(points, 1), c11, c12, c22 };
}

/** A fit is beyond any scatter when its noise matrix has a negative eigenvalue of this share of the positive one. */
const FAR_FROM_PHYSICAL = 0.1;

/** The receiver's parameters, NaN where they are unphysical. */
function judgeReceiver(form: NoiseForm, whose: string, { refuse, warn }: FitContext) {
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

function fitReceivers(each: readonly NamedState[][], matches: readonly Matrix[], context: FitContext) {
  const fits = each.map((states) => fitNoise(states, { fit: context.options.fit, diagnose: !context.trial }));
  const networks = fits.map((fit, i) => fittedReceiver(fit, matches[i]));
  if (context.trial) return { networks };
  const parameters = fits.map((fit, i) => {
    judgeFit(each[i], fit, `receiver ${i + 3}`, context);
    return judgeReceiver(fit, `receiver ${i + 3}`, context);
  });
  const [receiverNfMinDb, receiverRnOhm, receiverGammaOptRe, receiverGammaOptIm] = range(0, 4).map((k) =>
    parameters.map((one) => one[k]),
  );
  return { networks, columns: { receiverNfMinDb, receiverRnOhm, receiverGammaOptRe, receiverGammaOptIm } };
}

interface ReceiverReadings {
  states: TunerState[];
  scale: PowerScale;
  enr?: Float64Array;
  receivers?: NetworkBlock[];
  receiverNoise?: PowerBlock;
}

/** The stage that gives `receiverModel`: fitted to the receivers' own pass where there is one, and as given otherwise. */
export function characteriseReceivers(
  { states, scale, enr, receivers, receiverNoise }: ReceiverReadings,
  context: FitContext,
): { receiverModel: ReceiverModel } {
  const matches = range(0, deviceSideOf(states[0]).rows).map((i) => receivers?.[i].s ?? zeros(context.points, 1));
  const each = receiverStates({ states, scale, enr }, matches, context);
  if (each[0].length === 0) {
    if (!receiverNoise && !receivers?.every(({ noise }) => noise)) {
      throw new InputError(
        "The receivers' own noise is unknown. Give the states their `receiverNoise`, or `data.receivers` as .s2p files with noise parameters, or, behind isolators, `data.receiverNoise` on matched loads.",
      );
    }
    const onLoads = receiverNoise && { ...receiverNoise, kelvin: scale.kelvin(receiverNoise) };
    return { receiverModel: receiverModel(onLoads, receivers, context) };
  }
  if (!receivers && states.some((state) => state.receiverNoise && !state.receiverColdHot)) {
    context.warn(
      "receivers-guessed",
      "The receivers' match is unknown and taken as perfect, which moves the noise parameters wherever the amplifier's output is mismatched too. Give `data.receivers` as .s1p files.",
    );
  }
  const { networks, columns } = fitReceivers(each, matches, context);
  const all = networks.length === 1 ? networks[0] : sideBySide(networks);
  return { receiverModel: { each: networks, all, matchKnown: !!receivers, noiseParametersKnown: true }, ...columns };
}
