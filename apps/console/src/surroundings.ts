// Who measured, how warm the room was, and what the amplifier was fed.
import type { Condition, RunRecord, StoredReading } from "@noisewave/core";

export interface WrittenSurroundings {
  ambient?: string;
  supplies?: { name?: string; voltage?: unknown; currentLimit?: unknown }[];
  conditions?: Record<string, unknown>;
}

function rangeOf(values: readonly number[], unit: string): string {
  const sorted = Float64Array.from(values).sort();
  const inMilli = unit === "A" && sorted.every((value) => Math.abs(value) < 1);
  const text = (value: number) => String(Number((inMilli ? 1000 * value : value).toPrecision(4)));
  const ends = new Set([text(sorted[0]), text(sorted[sorted.length - 1])]);
  return `${[...ends].join(" to ")} ${inMilli ? "mA" : unit}`.trim();
}

/** Names and values. `readings` are the device's, since a calibration may be of another day. */
export function surroundingsOf(
  { tags, user }: RunRecord,
  { ambient, supplies, conditions = {} }: WrittenSurroundings,
  readings: readonly StoredReading[],
): [string, string][] {
  const origins = readings.map(({ origin }) => origin).filter(({ source }) => source === "bench");
  const noted = new Map<string, Condition[]>();
  for (const condition of origins.flatMap((origin) => origin.conditions ?? [])) {
    if (!noted.has(condition.name)) noted.set(condition.name, []);
    noted.get(condition.name)?.push(condition);
  }
  const setByHand = Object.entries(conditions).map(([name, value]): [string, string] => [name, String(value)]);
  const measured = [...noted]
    .filter(([name]) => !setByHand.some(([own]) => own.toLowerCase() === name.toLowerCase()))
    .map(([name, all]): [string, string] => [
      name,
      `${rangeOf(
        all.map(({ value }) => value),
        all[0].unit,
      )}, measured`,
    ]);
  const set = (Array.isArray(supplies) ? supplies : []).map(
    ({ name, voltage, currentLimit }, i, all): [string, string] => [
      name ?? (all.length > 1 ? `supply ${i + 1}` : "supply"),
      `set to ${voltage}, limited to ${currentLimit}`,
    ],
  );
  const kelvins = origins.map(({ ambientK }) => ambientK);
  const room =
    ambient === "measured"
      ? kelvins.length > 0 && `${rangeOf(kelvins, "K")}, measured`
      : ambient && `${ambient}, stated`;
  const operator = tags.operator ?? (user && `${user} (login)`);
  const facts: [string, string | false | undefined][] = [
    ["operator", operator],
    ["room", room],
    ...set,
    ...measured,
    ...setByHand,
  ];
  return facts.filter((fact): fact is [string, string] => Boolean(fact[1]));
}
