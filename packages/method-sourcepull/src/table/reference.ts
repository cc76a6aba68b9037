import { pointwise, type SourceState } from "@noisewave/rf";

/** A row of a table. It has `referenceOhm` where the table states that, or gives impedances or admittances. */
export type TableState = SourceState & { referenceOhm?: number };

/** Γ' = (Γ − r)/(1 − r·Γ), with r = (to − from)/(to + from). The noise factor does not depend on the reference. */
export function referredTo({ referenceOhm: fromOhm, ...state }: TableState, toOhm: number): SourceState {
  if (fromOhm === undefined || fromOhm === toOhm) return state;
  const r = (toOhm - fromOhm) / (toOhm + fromOhm);
  const { gammaRe: re, gammaIm: im } = state;
  const below = pointwise(re.length, (p) => (1 - r * re[p]) ** 2 + (r * im[p]) ** 2);
  return {
    ...state,
    gammaRe: pointwise(re.length, (p) => ((re[p] - r) * (1 - r * re[p]) - r * im[p] ** 2) / below[p]),
    gammaIm: pointwise(re.length, (p) => (im[p] * (1 - r * r)) / below[p]),
  };
}
