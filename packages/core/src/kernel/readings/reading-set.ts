import type { StoredReading } from "../contracts/reading.js";

/** Joins readings of single frequencies into one: every block is concatenated, and all else is the first's. */
function join(parts: readonly unknown[]): unknown {
  const [first] = parts;
  if (first instanceof Float64Array) return Float64Array.from((parts as Float64Array[]).flatMap((part) => [...part]));
  if (typeof first !== "object" || first === null) return first;
  const field = (key: string | number) => join(parts.map((part) => (part as Record<string, unknown>)[key]));
  if (Array.isArray(first)) return first.map((_, i) => field(i));
  const joined = Object.fromEntries(Object.keys(first).map((key) => [key, field(key)]));
  if ("points" in joined && "data" in joined) joined.points = parts.length;
  return joined;
}

/** A run's readings by name. */
export class ReadingSet {
  readonly #parts = new Map<string, Map<number, StoredReading>>();
  readonly #joined = new Map<string, StoredReading>();

  /** The names of those that a second try is to measure again. */
  readonly withdrawn = new Set<string>();

  constructor(readings: Iterable<StoredReading> = []) {
    for (const reading of readings) this.add(reading);
  }

  add(stored: StoredReading): void {
    const parts = this.#parts.get(stored.name) ?? new Map();
    this.#parts.set(stored.name, parts.set(stored.part, stored));
    this.#joined.delete(stored.name);
  }

  withdraw(readings: readonly Pick<StoredReading, "name" | "part">[]): void {
    for (const { name, part } of readings) {
      this.#parts.get(name)?.delete(part);
      if (this.#parts.get(name)?.size === 0) this.#parts.delete(name);
      this.#joined.delete(name);
      this.withdrawn.add(name);
    }
  }

  get names(): string[] {
    return [...this.#parts.keys()];
  }

  get all(): StoredReading[] {
    return [...this.#parts.values()].flatMap((parts) => [...parts.values()]);
  }

  part(name: string, part: number): StoredReading | undefined {
    return this.#parts.get(name)?.get(part);
  }

  /** Whether it has the reading, or with `at`, that frequency of it. */
  covers(name: string, at?: number): boolean {
    const parts = this.#parts.get(name);
    if (!parts || at === undefined) return parts !== undefined;
    return parts.has(at) || (parts.get(0)?.reading.frequencyHz?.length ?? 0) > 1;
  }

  /** With its parts joined. */
  get(name: string): StoredReading | undefined {
    const known = this.#joined.get(name);
    if (known) return known;
    const parts = [...(this.#parts.get(name)?.values() ?? [])].sort((a, b) => a.part - b.part);
    if (parts.length <= 1) return parts[0];
    const whole = { ...parts[0], reading: join(parts.map((part) => part.reading)) as StoredReading["reading"] };
    this.#joined.set(name, whole);
    return whole;
  }
}
