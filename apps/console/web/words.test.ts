import { expect, test } from "vitest";
import { penAt } from "./charts/pens.js";
import { againstCondition } from "./families/family-plots.js";
import { withLabels } from "./results/column-words.js";
import { withPolarOptimum } from "./results/polar.js";
import { number, readingWords } from "./words.js";

const column = (label, ...values) => ({ label, unit: "dB", plot: "P", values: Float64Array.from(values) });

test("zero has no sign, and keys become words unless they are for typing", () => {
  expect([number(-0.0004, "dB"), number(-0.0006, "dB"), number(-0, "S")]).toEqual(["0.000", "-0.001", "0.000"]);
  expect(readingWords("states.3.outputNoise")).toBe("State 4, output noise");
  expect(
    withLabels("nfDbU95 must be small. Set `nfDb`; nfDb is physical.", { nfDb: column("NF"), physical: column("P") }),
  ).toBe("NF, 95 % half-width must be small. Set `nfDb`; NF is physical.");
});

test("Γopt in two parts is shown as a magnitude and an angle", () => {
  const polar = withPolarOptimum({ gammaOptRe: column("Re", -0.3), gammaOptIm: column("Im", -0.4) });
  expect(polar.gammaOptMag.values[0]).toBeCloseTo(0.5, 12);
  expect(polar.gammaOptDeg.values[0]).toBeCloseTo(-126.87, 2);
  expect(polar.gammaOptRe.plot).toBeUndefined();
});

test("36 traces differ in colour or in dash", () => {
  expect(new Set(Array.from({ length: 36 }, (_, i) => `${penAt(i).color} ${penAt(i).dash}`)).size).toBe(36);
});

test("against a condition, its values ascend and each other condition is a trace", () => {
  const member = (temperature, drain, value) => ({
    run: { simulated: false },
    conditions: { temperature, drain },
    limits: [{ column: "x", max: 9, toHz: 1 }],
    result: { frequencyHz: Float64Array.of(1, 2), columns: { x: column("X", 0, value) } },
  });
  const members = [
    member("85 °C", "3 V", 1),
    member("85 °C", "5 V", 2),
    member("−40 °C", "3 V", 3),
    member("−40 °C", "5 V", 4),
  ];
  const [{ traces, limits }] = againstCondition({ members }, "temperature", 1);
  expect(traces.map(({ label, frequencyHz, values }) => [label, ...frequencyHz, ...values])).toEqual([
    ["drain 3 V", -40, 85, 3, 1],
    ["drain 5 V", -40, 85, 4, 2],
  ]);
  expect(limits).toEqual([]);
});
