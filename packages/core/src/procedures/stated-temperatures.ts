// Hot and cold loads whose temperatures the recipe states, such as an absorber in liquid nitrogen.
import { constant, InputError } from "@noisewave/rf";
import { defineInfluence } from "../kernel/contracts/influence.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import { temperatureDifference } from "../kernel/recipes/quantities.js";
import { eachTrial } from "./draws.js";
import type { NoiseSourceKnowledge } from "./noise-source.js";

export const statedTemperatures = defineInfluence({
  name: "hotAndCold",
  label: "Hot and cold temperatures",
  sizes: {
    hotK: { recipe: { key: "hot", schema: temperatureDifference }, typical: 1 },
    coldK: { recipe: { key: "cold", schema: temperatureDifference }, typical: 1 },
  },
  advice: "Put thermometers on the loads, and give the line from the cold one as an `inputFixture`.",
});

/** An effective hot temperature far above any load's is a noise source's, and is as uncertain as an ENR. */
const HOTTEST_LOAD_K = 500;

function drawn(kelvin: number, size: "hotK" | "coldK", { points, errors }: StageContext): Float64Array {
  if (!errors) return constant(points, kelvin);
  const ofLoad = statedTemperatures.sizesIn(errors)[size];
  const likeEnr = kelvin > HOTTEST_LOAD_K && !errors.stated?.has(size);
  const deviation = likeEnr ? (kelvin * errors.accuracy.enrDb * Math.LN10) / 10 : ofLoad;
  const draws = errors.shared(`stated ${size}`);
  return eachTrial(errors, (t) => kelvin + deviation * draws[t]);
}

/** The source's temperatures: `hot` or the ENR, and `cold` if the recipe gives it. */
export function statedSource(
  enr: Float64Array | undefined,
  context: StageContext<{ hot?: number; cold?: number }>,
): NoiseSourceKnowledge {
  const { hot, cold } = context.options;
  if (enr && hot !== undefined)
    throw new InputError("The hot temperature is given twice, by `hot` and by the ENR. Leave out `hot` or `data.enr`.");
  const hotK = hot === undefined ? enr : drawn(hot, "hotK", context);
  if (!hotK) throw new InputError("The hot temperature is unknown. Give `data.enr`, or `hot` as a temperature.");
  return { enr: hotK, coldK: cold === undefined ? undefined : drawn(cold, "coldK", context) };
}
