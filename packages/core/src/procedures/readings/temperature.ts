import { fromDb, hotKelvin, interpolate, pointwise, readEnr, T0, toDb } from "@noisewave/rf";
import type { z } from "zod";
import type { TemperatureReading } from "../../kernel/contracts/reading.js";
import type { ReadingSpec } from "../../kernel/contracts/reading-spec.js";
import { placeBetween } from "../../kernel/readings/placement.js";
import { fileSource, tableOptions } from "../../kernel/readings/sources.js";
import { readingOf } from "../../kernel/readings/specs.js";

const enrFile = fileSource(tableOptions);

/** A noise source's hot temperature in kelvin, from its ENR table, which is interpolated in dB. */
export function hotTemperature(about: string): ReadingSpec<Float64Array> {
  return readingOf<Float64Array, TemperatureReading, z.output<typeof enrFile>>(about, {
    kind: "temperature",
    file: {
      schema: enrFile,
      async load({ file, ...options }, context) {
        const { frequencyHz, enrDb, warnings } = readEnr(await context.readFile(file), { name: file, ...options });
        for (const warning of warnings) context.warn(warning);
        return { kind: "temperature", frequencyHz, kelvin: enrDb.map(hotKelvin) };
      },
    },
    block({ frequencyHz, kelvin }, context) {
      const enrDb = kelvin.map((hot) => toDb(hot / T0 - 1));
      return interpolate(enrDb, placeBetween(frequencyHz, context, "the ENR table")).map(hotKelvin);
    },
    perturb(kelvin, { width, accuracy, own }) {
      const factors = own("enr").map((draw) => fromDb(accuracy.enrDb * draw));
      return pointwise(kelvin.length, (p) => T0 + (kelvin[p] - T0) * factors[Math.floor(p / width)]);
    },
  });
}
