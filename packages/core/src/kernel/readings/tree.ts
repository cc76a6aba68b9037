import type { ReadingKind, ReadingSpec, ReadingSpecs, ReadingTraits } from "../contracts/reading-spec.js";

/** Whether `name` is `root`, or lies in that list or group. */
export const within = (name: string, root: string): boolean => name === root || name.startsWith(`${root}.`);

export const rootOf = (name: string): string => name.split(".", 1)[0];

export interface Leaf extends ReadingTraits {
  kind: ReadingKind<unknown>;
}

/** The reading of that name, with the traits of the lists and groups round it. Undefined if the method has no place for it. */
export function leafAt(specs: ReadingSpecs, name: string): Leaf | undefined {
  let spec: ReadingSpec | undefined = { about: "", members: specs };
  const traits: Omit<ReadingTraits, "about"> = {};
  for (const key of name.split(".")) {
    if ("members" in spec) spec = Object.hasOwn(spec.members, key) ? spec.members[key] : undefined;
    else spec = "item" in spec && Number(key) < spec.max ? spec.item : undefined;
    if (!spec) return undefined;
    traits.calibration ||= spec.calibration;
    traits.setsFrequencies ||= spec.setsFrequencies;
    traits.planOnly ||= spec.planOnly;
  }
  return "leaf" in spec ? { ...traits, about: spec.about, kind: spec.leaf } : undefined;
}

/** Every name, and every list and group round it. */
export function withParents(names: Iterable<string>): Set<string> {
  const all = new Set<string>();
  for (const name of names) {
    for (let end = name.length; end > 0; end = name.lastIndexOf(".", end - 1)) all.add(name.slice(0, end));
  }
  return all;
}

export function lengthOf(present: ReadonlySet<string>, name: string): number {
  let length = 0;
  while (present.has(`${name}.${length}`)) length++;
  return length;
}

/** The required readings that are not among `present`, which comes from `withParents`. */
export function missingReadings(specs: ReadingSpecs, present: ReadonlySet<string>, prefix = ""): string[] {
  return Object.entries(specs).flatMap(([key, spec]) => {
    const name = prefix + key;
    if (!present.has(name)) return spec.optional ? [] : [name];
    if ("members" in spec) return missingReadings(spec.members, present, `${name}.`);
    if (!("item" in spec)) return [];
    const items = Array.from({ length: Math.max(spec.min, lengthOf(present, name)) }, () => spec.item);
    return missingReadings(Object.fromEntries(items.entries()), present, `${name}.`);
  });
}

/** Arranges blocks as the method declared them. */
export function arrange(
  spec: ReadingSpec,
  name: string,
  present: ReadonlySet<string>,
  blockOf: (name: string) => unknown,
): unknown {
  if (spec.planOnly || !present.has(name)) return undefined;
  if ("leaf" in spec) return blockOf(name);
  if ("item" in spec) {
    return Array.from({ length: lengthOf(present, name) }, (_, i) =>
      arrange(spec.item, `${name}.${i}`, present, blockOf),
    );
  }
  const members: Record<string, unknown> = {};
  for (const key in spec.members) members[key] = arrange(spec.members[key], `${name}.${key}`, present, blockOf);
  return members;
}
