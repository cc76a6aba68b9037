import type { Warning } from "@noisewave/rf";
import type { Reviewed } from "../../kernel/contracts/services.js";
import { conditionName, inMilliamps, type Supply } from "./options.js";

/** Warming up moves a current by less than `change`, and units of one type differ by less than `expected`. */
const SHARE = { change: 0.05, expected: 0.25 };
/** About what a bench supply resolves. */
const LEAST_AMPS = 3e-4;

function reviewSupply(supply: Supply, { readings }: Reviewed): Warning[] {
  const name = conditionName(supply, "current");
  const currents = readings.flatMap(({ name: reading, origin: { conditions = [] } }) =>
    conditions.filter((each) => each.name === name).map(({ value }) => ({ reading, amps: Math.abs(value) })),
  );
  if (currents.length === 0) return [];
  const [first] = currents;
  const farthestFrom = (amps: number) =>
    currents.reduce((a, b) => (Math.abs(b.amps - amps) > Math.abs(a.amps - amps) ? b : a));
  const differs = (amps: number, from: number, share: number) => Math.abs(amps - from) > share * from + LEAST_AMPS;
  const warnings: Warning[] = [];
  const changed = farthestFrom(first.amps);
  if (differs(changed.amps, first.amps, SHARE.change)) {
    warnings.push({
      code: "supply-current-changed",
      message: `The amplifier's ${supply.name} gave ${inMilliamps(first.amps)} during ${first.reading}, but ${inMilliamps(changed.amps)} during ${changed.reading}. The amplifier may oscillate in one wiring, or be damaged, and its readings may not belong together.`,
    });
  }
  const { expectedCurrent } = supply;
  if (expectedCurrent !== undefined && differs(farthestFrom(expectedCurrent).amps, expectedCurrent, SHARE.expected)) {
    warnings.push({
      code: "supply-current-unexpected",
      message: `The amplifier's ${supply.name} gave ${inMilliamps(farthestFrom(expectedCurrent).amps)}, where ${inMilliamps(expectedCurrent)} is expected. Check its leads, and that it is the right amplifier.`,
    });
  }
  return warnings;
}

/** What the currents that were stored with the readings say of the amplifier. */
export const supplyDoubts = (run: Reviewed): Warning[] =>
  ((run.recipe.supplies as Supply[] | undefined) ?? []).flatMap((supply) => reviewSupply(supply, run));
