import { type Errors, placeExactly, readingOf } from "@noisewave/core";
import { allocate, interpolate, type SourceState } from "@noisewave/rf";
import type { z } from "zod";
import { loadTable, type NoiseFigureTable, tableFile } from "./load.js";

const POWER_PER_DB = Math.LN10 / 10;

/**
 * Each row scatters by itself, in its noise figure and in its reflection. The power calibration and the noise bandwidth
 * scale all noise factors alike, and the VNA's directivity shifts all reflections alike.
 */
function perturbTable(states: SourceState[], { trials, width, accuracy, shared, own }: Errors): SourceState[] {
  const [sensor, receiver, bandwidth] = ["sensor", "receiver", "bandwidth"].map((key) => shared(`table ${key}`));
  const [shiftRe, shiftIm] = ["re", "im"].map((part) => shared(`table directivity ${part}`));
  return states.map((from, i) => {
    const [scatter, arrivalRe, arrivalIm] = ["scatter", "re", "im"].map((key) => own(`${key} ${i}`));
    const [gammaRe, gammaIm, factor] = [0, 1, 2].map(() => allocate(trials * width));
    for (let t = 0, p = 0; t < trials; t++) {
      const powerDb = accuracy.sourcePowerDb * sensor[t] + accuracy.receiverPowerDb * receiver[t];
      const scale = 1 + POWER_PER_DB * powerDb + accuracy.noiseBandwidth * bandwidth[t];
      for (const end = p + width; p < end; p++) {
        const deviation = accuracy.radiometer === undefined ? from.deviation[p] : accuracy.radiometer * from.factor[p];
        factor[p] = scale * (from.factor[p] + deviation * scatter[t]);
        gammaRe[p] = from.gammaRe[p] + accuracy.reflection * shiftRe[t] + accuracy.tunerRepeatability * arrivalRe[t];
        gammaIm[p] = from.gammaIm[p] + accuracy.reflection * shiftIm[t] + accuracy.tunerRepeatability * arrivalIm[t];
      }
    }
    return { gammaRe, gammaIm, factor, deviation: from.deviation };
  });
}

export const noiseFigureTable = readingOf<SourceState[], NoiseFigureTable, z.output<typeof tableFile>>(
  "a table of frequency, source reflection and noise figure",
  {
    kind: "noise-figures",
    file: { schema: tableFile, load: loadTable },
    block({ frequencyHz, states }, context) {
      const placement = placeExactly(frequencyHz, context);
      return states.map(({ gammaRe, gammaIm, factor, deviation }) => ({
        gammaRe: interpolate(gammaRe, placement),
        gammaIm: interpolate(gammaIm, placement),
        factor: interpolate(factor, placement),
        deviation: interpolate(deviation, placement),
      }));
    },
    perturb: perturbTable,
  },
);
