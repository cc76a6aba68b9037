import assert from "node:assert/strict";
import type { Result } from "@noisewave/core";

/** By column: one value for all points or one a point, and the largest error allowed, in the column's unit. */
export type KnownAnswer = Readonly<Record<string, { value: number | readonly (number | null)[]; within: number }>>;

/** A null stands for a point that must be empty. */
export function assertAnswer({ columns, frequencyHz }: Result, known: KnownAnswer, when = ""): void {
  assert.ok(Object.keys(known).length > 0, "The known answer names no column");
  for (const [name, { value, within }] of Object.entries(known)) {
    assert.ok(columns[name], `The result has no column ${name}${when}. It has ${Object.keys(columns).join(", ")}`);
    const wanted = typeof value === "number" ? Array.from(frequencyHz, () => value) : value;
    assert.equal(frequencyHz.length, wanted.length, `${name} has another number of points${when}`);
    for (const [p, got] of columns[name].values.entries()) {
      const truth = wanted[p];
      assert.ok(
        truth === null ? Number.isNaN(got) : Math.abs(got - truth) <= within,
        `${name} at ${frequencyHz[p]} Hz is ${got}${when}, not ${truth} ± ${within}`,
      );
    }
  }
}

/** Numbers that another analysis of the same readings must give again, but for rounding. */
export function sameAs(table: Readonly<Record<string, ArrayLike<number | null>>>): KnownAnswer {
  return Object.fromEntries(
    Object.entries(table).map(([name, values]) => {
      const value = Array.from(values, (x) => (Number.isFinite(x) ? x : null));
      return [name, { value, within: 1e-9 * value.reduce<number>((most, x) => Math.max(most, Math.abs(x ?? 0)), 1) }];
    }),
  );
}
