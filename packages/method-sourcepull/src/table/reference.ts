import { fuse, type SourceState } from "@noisewave/rf";

/** A row of a table. It has `referenceOhm` where the table states that, or gives impedances or admittances. */
export type TableState = SourceState & { referenceOhm?: number };

const referred = fuse((re, im, r) => {
  const gamma = re.plus(im.timesJ());
  const moved = gamma.minus(r).over(gamma.times(r).fromIdentity());
  return [moved.real(), moved.imaginary()];
});

/** Γ' = (Γ − r)/(1 − r·Γ), with r = (to − from)/(to + from). The noise factor does not depend on the reference. */
export function referredTo({ referenceOhm: fromOhm, ...state }: TableState, toOhm: number): SourceState {
  if (fromOhm === undefined || fromOhm === toOhm) return state;
  const [gammaRe, gammaIm] = referred(state.gammaRe, state.gammaIm, (toOhm - fromOhm) / (toOhm + fromOhm));
  return { ...state, gammaRe, gammaIm };
}
