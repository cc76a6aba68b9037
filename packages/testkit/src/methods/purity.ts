import assert from "node:assert/strict";
import { isDeepStrictEqual } from "node:util";
import type { Method, Stage } from "@noisewave/core";

/** A deep copy of the data in a value. Functions are left out, since each call makes new ones. */
function dataOf(value: unknown, seen = new Map<object, unknown>()): unknown {
  if (typeof value === "function") return undefined;
  if (typeof value !== "object" || value === null) return value;
  if (ArrayBuffer.isView(value)) return (value as Float64Array).slice();
  if (seen.has(value)) return seen.get(value);
  const copy: Record<string, unknown> = {};
  seen.set(value, copy);
  for (const [key, item] of Object.entries(value instanceof Map || value instanceof Set ? [...value] : value))
    copy[key] = dataOf(item, seen);
  return copy;
}

/** `compute` is synchronous, so nothing else sees the changed globals. */
function withoutClockOrChance<T>(what: string, compute: () => T): T {
  const [RealDate, random, now] = [Date, Math.random, performance.now];
  const clock = () => assert.fail(`${what} reads the clock`);
  Math.random = () => assert.fail(`${what} draws random numbers without a seed`);
  performance.now = clock;
  globalThis.Date = new Proxy(RealDate, {
    get: (target, key) => (key === "now" ? clock : Reflect.get(target, key)),
    construct: (target, parts) => (parts.length === 0 ? clock() : Reflect.construct(target, parts)),
  });
  try {
    return compute();
  } finally {
    [globalThis.Date, Math.random, performance.now] = [RealDate, random, now];
  }
}

/** Calls `compute` twice. */
function purely<T>(what: string, inputs: () => unknown, compute: () => T): T {
  const before = dataOf(inputs());
  const first = dataOf(withoutClockOrChance(what, compute));
  assert.ok(isDeepStrictEqual(dataOf(inputs()), before), `${what} changes what it is given`);
  const second = compute();
  assert.ok(isDeepStrictEqual(dataOf(second), first), `${what} gives something else the second time`);
  return second;
}

const watchedStage = ({ name, run, survey }: Stage): Stage => ({
  name,
  survey,
  run: (values, context) =>
    purely(
      `The stage "${name}"`,
      () => [values, context.options, context.frequencyHz, context.ambientK],
      () => run(values, context),
    ),
});

/** The same method, which throws where its plan, a stage or a product is not a pure function. */
export function watched(method: Method): Method {
  const { plan, files, derived } = method;
  return {
    ...method,
    stages: method.stages.map(watchedStage),
    variant: (recipe) => watched(method.variant?.(recipe) ?? method),
    plan:
      plan &&
      ((context) => {
        const steps = purely(
          "The plan",
          () => [context.options, context.frequencyHz],
          () => plan(context),
        );
        assert.doesNotThrow(() => structuredClone(steps), "The plan is not plain data");
        return steps;
      }),
    files:
      files &&
      ((...given) =>
        purely(
          "`files`",
          () => given,
          () => files(...given),
        )),
    derived:
      derived &&
      ((...given) =>
        purely(
          "`derived`",
          () => given,
          () => derived(...given),
        )),
  };
}
