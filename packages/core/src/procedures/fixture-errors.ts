import { add, blockDiagonal, type NoisyNetwork, passiveNetwork, range, sumOf } from "@noisewave/rf";
import { defineInfluence } from "../kernel/contracts/influence.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import { temperatureDifference } from "../kernel/recipes/quantities.js";
import { eachTrial } from "./draws.js";
import { unknownMatch } from "./mismatch.js";
import type { FixtureBlock } from "./readings/fixture.js";

export const fixtureTemperature = defineInfluence({
  name: "fixtureTemperature",
  label: "Fixtures' temperatures",
  sizes: { fixtureK: { recipe: { key: "fixtureTemperature", schema: temperatureDifference }, typical: 2 } },
  advice: "Measure each fixture's `temperature`, or use one of less loss before the device.",
});

/** One section at its own temperature. Trials draw that, and the reflections of a pad that is known only by its loss. */
export function fixtureSection(section: FixtureBlock, name: string, context: StageContext): NoisyNetwork {
  const { s, temperatureK, matchUnknown } = section;
  const { ambientK, errors } = context;
  if (!errors) return passiveNetwork(s, temperatureK ?? ambientK);
  const size = fixtureTemperature.sizesIn(errors).fixtureK;
  const draws = errors.shared(`${name} temperature`);
  const offsetK = eachTrial(errors, (t) => size * draws[t]);
  const kelvin = sumOf(temperatureK ?? ambientK, offsetK);
  const ports = matchUnknown ? range(0, s.rows) : [];
  const reflections = ports.flatMap((port) => unknownMatch(context, "loads", `${name} port ${port}`) ?? []);
  return passiveNetwork(reflections.length > 0 ? add(s, blockDiagonal(reflections)) : s, kelvin);
}
