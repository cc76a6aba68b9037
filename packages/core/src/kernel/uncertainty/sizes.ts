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

/** It gives the sizes of the errors of readings with some origins: the recipe's, else the instruments', else the typical ones. */
export function sizesBy({ influences, stated, only }: SizeChoice): (origins: readonly Origin[]) => Accuracy {
  const typical = Object.fromEntries(
    influences.flatMap(({ sizes }) => Object.entries(sizes).map(([name, size]) => [name, size.typical])),
  );
  const ofRecipe = Object.fromEntries(stated.map(({ name, size }) => [name, size]));
  const leftOut = only ? Object.keys({ ...typical, ...ofRecipe }).filter((name) => !only.includes(name)) : [];
  const overruling = { ...ofRecipe, ...Object.fromEntries(leftOut.map((name) => [name, 0])) };
  return (origins) => {
    const ofInstruments = origins
      .flatMap(({ instruments = {} }) => Object.values(instruments).flatMap(({ accuracy }) => Object.entries(accuracy)))
      .filter(([, size]) => size !== undefined);
    return Object.assign({} as Accuracy, typical, Object.fromEntries(ofInstruments), overruling);
  };
}
