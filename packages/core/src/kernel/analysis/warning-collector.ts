import { formatHz, type Warning } from "@noisewave/rf";
import type { Finding } from "./frame.js";

interface Entry extends Warning {
  refusal: boolean;
  points: Set<number>;
}

/** Gathers findings at the points of a sweep into one warning a cause. */
export class WarningCollector {
  readonly #entries = new Map<string, Entry>();

  constructor(private readonly frequencyHz: Float64Array) {}

  add({ code, message, cause, effect, points }: Finding): this {
    if (points.length === 0) return this;
    const entry = this.#entries.get(cause) ?? { code, message, refusal: effect === "refuse", points: new Set() };
    for (const p of points) entry.points.add(p);
    this.#entries.set(cause, entry);
    return this;
  }

  /** The refusal that concerns the most frequencies, if refusals concern all of them. */
  refusalOfAll(): string | undefined {
    const refusals = [...this.#entries.values()].filter((entry) => entry.refusal);
    if (new Set(refusals.flatMap((entry) => [...entry.points])).size < this.frequencyHz.length) return undefined;
    return refusals.reduce((most, entry) => (entry.points.size > most.points.size ? entry : most)).message;
  }

  warnings(): Warning[] {
    const all = this.frequencyHz.length;
    return [...this.#entries.values()].map(({ code, message, points }) => {
      if (points.size === all) return { code, message };
      const sorted = Float64Array.from(points, (p) => this.frequencyHz[p]).sort();
      const where =
        sorted.length <= 3
          ? Array.from(sorted, formatHz).join(", ")
          : `${sorted.length} of ${all} frequencies, from ${formatHz(sorted[0])} to ${formatHz(sorted[sorted.length - 1])}`;
      return { code, message: `${message} (At ${where}.)` };
    });
  }
}
