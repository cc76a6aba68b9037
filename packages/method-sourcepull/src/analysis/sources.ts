// What drives the device in each state: a tuner on its loads, a source from files, or one of a kit.
import {
  InputError,
  type KitValues,
  kitSources,
  loadsMatch,
  noiseSourceStates,
  type PowerBlock,
  type StageContext,
  stateSource,
} from "@noisewave/core";
import { fuse, type Matrix, type NoisySource, passiveNetwork, sumOf, through } from "@noisewave/rf";
import type { DrivenState } from "../readings.js";

export interface Sources {
  /** One a state. */
  sources: NoisySource[];
  /** Whether a tuner made any of them. */
  tuned: boolean;
  /** For a cold and a hot reading: that state's tuner with the noise source in place of its load. */
  hotSources(index: number, reading: PowerBlock): { cold: NoisySource; hot: NoisySource };
}

const modesOf = fuse((gamma) => {
  const row = gamma.differential();
  const mode = row.adjoint().differential().adjoint();
  return [mode.real(), mode.imaginary(), row.squared().minus(mode.squared()).real()];
});

/**
 * Γdd = (Γ11 − Γ12 − Γ21 + Γ22)/2, which is referred to 100 Ω, or the one reflection of a single path. `converted` is
 * |Γdc|².
 */
export function differentialGamma(gamma: Matrix) {
  const [gammaRe, gammaIm, converted] = modesOf(gamma);
  return { gammaRe, gammaIm, converted };
}

/** A tuner on imperfect loads has Γ = S22 + S21·Γload·S12, to first order, and sends Ta·(I − Γ·Γᴴ). */
const onLoads = fuse((s22, s21, loads, s12, kelvin) => {
  const gamma = s22.plus(s21.times(loads).times(s12));
  return [gamma, gamma.times(gamma.adjoint()).hermitian().fromIdentity().scaled(kelvin)];
});

/** The stage that gives `Sources` with that many ports. */
export function findSources(
  values: KitValues & { states: DrivenState[]; enr?: Float64Array },
  paths: number,
  context: StageContext,
): Sources {
  const { states, enr } = values;
  const { ambientK, trial } = context;
  const ofKit = kitSources(values, context);
  const loads = trial ? loadsMatch(context, paths) : undefined;
  const sources = states.map((state, index) => {
    if (ofKit?.[index]) return ofKit[index];
    if (!state.tuner?.deviceSide || !loads) return stateSource(state, index, paths, ambientK);
    const { deviceSide, toDevice, toLoads } = state.tuner;
    const [s, c] = onLoads(deviceSide, toDevice, loads, toLoads, ambientK);
    return { s, c };
  });
  function hotSources(index: number, { label, ambientOffsetK }: PowerBlock) {
    const { tuner } = states[index];
    if (!tuner || paths > 1) {
      throw new InputError(
        `${label} is cold and hot, which needs a single-path \`tuner\` with the noise source behind it. Otherwise give the two as states of their own, the hot one's \`source\` with its \`enr\`.`,
      );
    }
    if (!enr) throw new InputError(`${label} needs the noise source's table: give \`data.enr\`.`);
    const { cold, hot } = noiseSourceStates({ enr }, context, ambientOffsetK);
    const network = passiveNetwork(tuner.s, sumOf(ambientK, ambientOffsetK));
    return { cold: through(cold, network), hot: through(hot, network) };
  }
  return { sources, hotSources, tuned: states.some(({ tuner }) => tuner) };
}
