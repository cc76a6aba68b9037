import { distance } from "fastest-levenshtein";

/** A sentence that offers the nearest of the known words, or lists them if none is near. */
export function suggest(word: string, known: readonly string[]): string {
  const [typed, sorted] = [word.toLowerCase(), [...known].sort()];
  const gap = (name: string) => distance(typed, name.toLowerCase());
  const nearest = sorted.reduce<string | undefined>(
    (best, name) => (best === undefined || gap(name) < gap(best) ? name : best),
    undefined,
  );
  if (nearest === undefined) return "There are none.";
  const longer = sorted.find((name) => typed.length > 3 && name.toLowerCase().includes(typed));
  const guess = gap(nearest) <= Math.max(2, word.length / 3) ? nearest : longer;
  return guess ? `Did you mean "${guess}"?` : `Choose from: ${sorted.join(", ")}.`;
}
