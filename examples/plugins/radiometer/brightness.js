// How a radiometer's reading is taken, handed to an analysis, and put in doubt.
import { defineInfluence, defineOperation, percentage, placeExactly, readingOf } from "@noisewave/core";
import { interpolate } from "@noisewave/rf";

export const measureBrightness = defineOperation({
  name: "measure-brightness",
  needs: () => [{ role: "radiometer", capability: "brightness" }],
  seconds: ({ frequencyHz }) => frequencyHz.length,
  async run({ frequencyHz }, { use }) {
    const radiometer = use("radiometer", "brightness");
    const kelvin = new Float64Array(frequencyHz.length);
    for (const [p, hertz] of frequencyHz.entries()) kelvin[p] = await radiometer.read(hertz);
    return { kind: "brightness", frequencyHz: Float64Array.from(frequencyHz), kelvin };
  },
});

/** A row of the budget, which a recipe sizes with `uncertainty: { radiometerScale: 2 % }`. */
export const scaleError = defineInfluence({
  name: "radiometer-scale",
  label: "Radiometer's scale",
  advice: "Calibrate the radiometer with a hot and a cold load.",
  sizes: { radiometerScale: { recipe: { key: "radiometerScale", schema: percentage }, typical: 0.01 } },
});

/** A stage gets it as kelvin, one value a point. */
export const brightness = (about) =>
  readingOf(about, {
    kind: "brightness",
    block: ({ frequencyHz, kelvin }, context) => interpolate(kelvin, placeExactly(frequencyHz, context)),
    check: (kelvin, { refuse }, label) =>
      refuse("negative-brightness", `${label} is not above 0 K: calibrate the radiometer.`, (p) => !(kelvin[p] > 0)),
    // The block holds one trial after another, each of `width` points. A trial has one scale for all its readings.
    perturb(kelvin, errors) {
      const { radiometerScale } = scaleError.sizesIn(errors);
      const draws = errors.shared("radiometer scale");
      return kelvin.map((value, p) => value * (1 + radiometerScale * draws[Math.floor(p / errors.width)]));
    },
  });
