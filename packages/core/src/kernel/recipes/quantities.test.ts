import { expect, test } from "vitest";
import { duration, frequency, percentage, powerLevel, resistance, temperature } from "./quantities.js";

test.each([
  [temperature, "23 °C", 296.15],
  [temperature, "23ºC", 296.15],
  [temperature, "23 ℃", 296.15],
  [temperature, "−10 degC", 263.15],
  [temperature, "68 °F", 293.15],
  [temperature, "290k", 290],
  [frequency, "1MHz", 1e6],
  [frequency, "2.4 ghz", 2.4e9],
  [frequency, "1e8 Hz", 1e8],
  [frequency, "100 mhz", 1e8],
  [duration, "50 µs", 50e-6],
  [duration, "50us", 50e-6],
  [powerLevel, "-30 dBm", 1e-6],
  [resistance, "75 Ω", 75],
  [percentage, "0.2%", 0.002],
])("reads %#: %s", (schema, text, value) => {
  expect(schema.parse(text) / value).toBeCloseTo(1, 12);
});

test.each([
  [frequency, 100, /100 has no unit/],
  [frequency, "1,5 GHz", /comma .* ambiguous/],
  [frequency, "1 mHz", /not a unit of a frequency/],
  [frequency, "-1 MHz", /out of range/],
  [frequency, "1e999 Hz", /out of range/],
  [temperature, "-300 °C", /out of range/],
  [temperature, "5 MHz", /not a unit of a temperature/],
])("refuses %#", (schema, text, message) => {
  expect(schema.safeParse(text).error.issues[0].message).toMatch(message);
});
