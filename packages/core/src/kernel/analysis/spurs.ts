import type { Findings } from "../contracts/stage.js";
import { channelsAt } from "../readings/placement.js";
import { leafAt, rootOf } from "../readings/tree.js";
import type { Dataset } from "./dataset.js";

/** Those of `channelsHz` at which any of the named readings has a spur, with those readings. */
export function spursAmong(
  { recipe, readings }: Pick<Dataset, "recipe" | "readings">,
  names: readonly string[],
  channelsHz: Float64Array,
): Map<number, string[]> {
  const found = new Map<number, string[]>();
  for (const name of names) {
    const reading = readings.get(name)?.reading;
    const kind = leafAt(recipe.method.readings, name)?.kind;
    if (!reading?.frequencyHz || kind?.kind !== reading.kind) continue;
    const spurs = new Set(kind.spurs?.(reading));
    if (spurs.size === 0) continue;
    for (const [p, channel] of channelsAt(reading.frequencyHz, channelsHz).entries())
      if (spurs.has(channel)) found.set(channelsHz[p], [...(found.get(channelsHz[p]) ?? []), name]);
  }
  return found;
}

/** Flags or drops the points of a frame at which the readings under `keys` have a spur, as the recipe asks. */
export function judgeSpurs(
  dataset: Dataset,
  keys: readonly string[],
  frequencyHz: Float64Array,
  findings: Findings,
): void {
  const { spurs = "flag" } = dataset.recipe.common;
  // A frame of a few points is a preview, whose neighbours may still be missing.
  if (spurs === "keep" || frequencyHz.length < dataset.frequencyHz.length) return;
  const { averaged, readings } = dataset;
  const names = readings.names.filter((name) => keys.includes(rootOf(name)));
  const found = spursAmong(dataset, names, averaged?.bandHz ?? frequencyHz);
  if (found.size === 0) return;
  const spursHz = [...found.keys()];
  function touched(p: number): boolean {
    const channels = averaged?.groups.get(frequencyHz[p]);
    if (!channels) return found.has(frequencyHz[p]);
    return spursHz.some((hertz) => hertz >= channels[0] && hertz <= channels[channels.length - 1]);
  }
  const holders = [...new Set([...found.values()].flat())];
  const spur = `A narrow spur stands above its neighbours in ${holders.slice(0, 3).join(", ")}${holders.length > 3 ? " and others" : ""}`;
  if (spurs === "flag") {
    const remedy =
      "It is not noise, so the result there is wrong. Leave it out with `spurs: leave-out`, or with `without` in `band`.";
    findings.warn("spur", `${spur}. ${remedy}`, touched, { doubtful: true });
  } else if (averaged) findings.warn("spur-left-out", `${spur}, and is left out of the average.`, touched);
  else findings.refuse("spur-left-out", `${spur}, and is left out.`, touched);
}
