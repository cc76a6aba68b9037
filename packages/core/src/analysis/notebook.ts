import { formatHz, type Warning } from "@noisewave/rf";

interface Entry extends Warning {
  refusal: boolean;
  frequencyHz: Set<number>;
}

/** Gathers what the stages find, block by block, into one warning a cause. */
export class Notebook {
  readonly #entries = new Map<string, Entry>();

  note(key: string, warning: () => Warning, frequencyHz: readonly number[], refusal: boolean): void {
    const entry = this.#entries.get(key) ?? { ...warning(), refusal, frequencyHz: new Set() };
    for (const hertz of frequencyHz) entry.frequencyHz.add(hertz);
    this.#entries.set(key, entry);
  }

  /** The refusal that concerns the most frequencies, if refusals concern all of them. */
  refusalOfAll(points: number): string | undefined {
    const refusals = [...this.#entries.values()].filter((entry) => entry.refusal);
    if (new Set(refusals.flatMap((entry) => [...entry.frequencyHz])).size < points) return undefined;
    return refusals.reduce((most, entry) => (entry.frequencyHz.size > most.frequencyHz.size ? entry : most)).message;
  }

  warnings(points: number): Warning[] {
    return [...this.#entries.values()].map(({ code, message, frequencyHz }) => {
      if (frequencyHz.size === points) return { code, message };
      const sorted = Float64Array.from(frequencyHz).sort();
      const where =
        sorted.length <= 3
          ? Array.from(sorted, formatHz).join(", ")
          : `${sorted.length} of ${points} frequencies, from ${formatHz(sorted[0])} to ${formatHz(sorted[sorted.length - 1])}`;
      return { code, message: `${message} (At ${where}.)` };
    });
  }
}
