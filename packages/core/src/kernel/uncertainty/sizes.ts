import type { Accuracy } from "../contracts/accuracy.js";
import type { Influence } from "../contracts/influence.js";
import type { Origin } from "../contracts/reading.js";
import type { UncertaintyOptions } from "../recipes/uncertainty-keys.js";

export interface SizeChoice {
  influences: readonly Influence[];
  stated: UncertaintyOptions["stated"];
  /** Sets every size but these to zero, for a budget. */
  only?: readonly string[];
}

/** The sizes of the errors of readings with these origins: the recipe's, else the instruments', else the typical ones. */
export function accuracyOf(origins: readonly Origin[], { influences, stated, only }: SizeChoice): Accuracy {
  const typical = influences.flatMap(({ sizes }) => Object.entries(sizes).map(([name, size]) => [name, size.typical]));
  const ofInstruments = origins
    .flatMap(({ instruments = {} }) => Object.values(instruments).flatMap(({ accuracy }) => Object.entries(accuracy)))
    .filter(([, size]) => size !== undefined);
  const ofRecipe = stated.map(({ name, size }) => [name, size]);
  const leftOut = only ? [...typical, ...ofRecipe].filter(([name]) => !only.includes(name as string)) : [];
  return Object.fromEntries([...typical, ...ofInstruments, ...ofRecipe, ...leftOut.map(([name]) => [name, 0])]);
}
