import {
  add,
  complex,
  fuseReal,
  hotKelvin,
  interpolate,
  interpolateMatrix,
  type Matrix,
  readEnr,
  T0,
  toDb,
} from "@noisewave/rf";
import { z } from "zod";
import type { EnrTable } from "../../kernel/contracts/capabilities.js";
import type { TemperatureReading } from "../../kernel/contracts/reading.js";
import type { Errors, ReadingSpec } from "../../kernel/contracts/reading-spec.js";
import { placeBetween } from "../../kernel/readings/placement.js";
import { fileSource, tableOptions } from "../../kernel/readings/sources.js";
import { readingOf } from "../../kernel/readings/specs.js";
import { anyPhase } from "../draws.js";
import { POWER_PER_DB } from "./detector-errors.js";
import { decibelsOr, EVERY_FREQUENCY } from "./plain-number.js";

/** In kelvin, with what else the ENR table gives. */
export type HotTemperature = Float64Array & {
  /** The ENR's standard uncertainty. */
  uncertaintyDb?: Float64Array;
  reflections?: { off: Matrix; on: Matrix };
};

const enrDb = z.number().min(-20, "is under −20 dB, which is no ENR").max(60, "is over 60 dB, which is no ENR");
const enrSource = decibelsOr(enrDb, fileSource(tableOptions));

/** A calibration certificate gives the half-width of a 95 % interval. */
const COVERAGE_FACTOR = 2;

export function temperatureReading(table: EnrTable): TemperatureReading {
  const { frequencyHz, enrDb, uncertaintyDb, reflectionOff: off, reflectionOn: on } = table;
  return {
    kind: "temperature",
    frequencyHz,
    kelvin: enrDb.map(hotKelvin),
    ...(uncertaintyDb && { uncertaintyDb }),
    ...(off && on && { reflections: { off: complex(off.re, off.im), on: complex(on.re, on.im) } }),
  };
}

const withExcessOff = fuseReal((kelvin, sizeDb, draw) =>
  kelvin.minus(T0).times(sizeDb.times(draw).scaled(POWER_PER_DB).exp()).plus(T0),
);

/** The recipe's `uncertainty.enr` goes before the table's own, and that before the typical one. */
function perturb(kelvin: HotTemperature, errors: Errors): HotTemperature {
  const { accuracy, stated, own } = errors;
  const { uncertaintyDb, reflections } = kelvin;
  const ofTable = accuracy.enrDb > 0 && !stated?.has("enrDb") ? uncertaintyDb : undefined;
  const hot = withExcessOff(kelvin, ofTable ?? accuracy.enrDb, { perTrial: own("enr") });
  if (!reflections) return hot;
  const directivity = anyPhase(errors, "ENR table's directivity", (size) => size * accuracy.reflection * Math.SQRT2);
  return Object.assign(hot, {
    reflections: { off: add(reflections.off, directivity), on: add(reflections.on, directivity) },
  });
}

/** A noise source's hot temperature, from one ENR or from its table, which is interpolated in dB. */
export function hotTemperature(about: string): ReadingSpec<Float64Array> {
  return readingOf<HotTemperature, TemperatureReading, z.output<typeof enrSource>>(about, {
    kind: "temperature",
    file: {
      schema: enrSource,
      async load(source, context) {
        if (typeof source === "number")
          return temperatureReading({ frequencyHz: EVERY_FREQUENCY, enrDb: EVERY_FREQUENCY.map(() => source) });
        const { file, ...options } = source;
        const bytes = await context.readFile(file, "table");
        const { warnings, ...table } = readEnr(bytes, { name: file, ...context.fileOptions?.table, ...options });
        for (const warning of warnings) context.warn(warning);
        return temperatureReading(table);
      },
    },
    block({ frequencyHz, kelvin, uncertaintyDb, reflections }, context) {
      const placement = placeBetween(frequencyHz, context, "the ENR table");
      const enrDb = kelvin.map((hot) => toDb(hot / T0 - 1));
      const hot: HotTemperature = interpolate(enrDb, placement).map(hotKelvin);
      if (uncertaintyDb) hot.uncertaintyDb = interpolate(uncertaintyDb, placement).map((db) => db / COVERAGE_FACTOR);
      if (reflections) {
        const [off, on] = [reflections.off, reflections.on].map((each) => interpolateMatrix(each, placement).matrix);
        hot.reflections = { off, on };
      }
      return hot;
    },
    perturb,
  });
}
