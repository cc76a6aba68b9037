import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeStored, encodeStored } from "./codec.js";

test("what is stored comes back bit for bit, whatever its keys", () => {
  const key = fc.constantFrom("a", "$f64", "$$f64", "$number", "$");
  const leaf = fc.oneof(
    fc.string(),
    fc.constantFrom(0, '{"$f64":0}'),
    fc.double().filter((x) => !Object.is(x, -0)),
    fc.float64Array(),
  );
  const value = fc.dictionary(key, fc.oneof(leaf, fc.array(fc.dictionary(key, leaf))));
  fc.assert(
    fc.property(value, (stored) => void expect(decodeStored(encodeStored(stored))).toEqual(stored)),
    { seed: 1 },
  );
});

test("the format is little-endian base64", () => {
  expect(encodeStored({ x: Float64Array.of(0, 1).subarray(1) })).toBe('{"x":{"$f64":"AAAAAAAA8D8="}}');
});
