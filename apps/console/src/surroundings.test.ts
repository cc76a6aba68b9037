import { expect, test } from "vitest";
import { surroundingsOf } from "./surroundings.js";

const reading = (ambientK, amps) => ({
  origin: { source: "bench", ambientK, conditions: [{ name: "Drain current", value: amps, unit: "A" }] },
});

test("what was measured is shown as its range over the readings, apart from what was set", () => {
  const written = { ambient: "measured", supplies: [{ name: "drain", voltage: "5 V", currentLimit: "0.1 A" }] };
  expect(surroundingsOf({ tags: {}, user: "lab" }, written, [reading(296.5, 0.042), reading(296.1, 0.042)])).toEqual([
    ["operator", "lab (login)"],
    ["room", "296.1 to 296.5 K, measured"],
    ["drain", "set to 5 V, limited to 0.1 A"],
    ["Drain current", "42 mA, measured"],
  ]);
});
