import { type Errors, placeExactly, readingOf } from "@noisewave/core";
import { allocate, interpolate, pointwise, type SourceState } from "@noisewave/rf";
import type { z } from "zod";
import { availableShare, type PulledState } from "../analysis/state.js";
import { loadTable, type NoiseFigureTable, tableFile } from "./load.js";
import type { TableState } from "./reference.js";

const POWER_PER_DB = Math.LN10 / 10;

/**
 * Each row scatters by itself. The power calibration and the noise bandwidth scale all noise factors alike, and the VNA's
 * directivity shifts all reflections alike. A tuner errs only if the recipe says by how much.
 *
 * What was read is F·(1 − |Γ|²): whoever made the table divided by the same Γ that it lists. So an error in Γ leaves that
 * product as it is. To leave F as it is instead would overstate the error by far wherever |Γ| is near 1.
 * It was also corrected by |1 − Γ·S11|², which an error δ in the device's S11 changes by the share −2·Re(Γ·δ).
 */
function perturbTable(states: TableState[], errors: Errors): TableState[] {
  const { trials, width, accuracy, stated, shared, own } = errors;
  const arrival = stated?.has("tunerRepeatability") ? accuracy.tunerRepeatability : 0;
  const [sensor, receiver, bandwidth] = ["sensor", "receiver", "bandwidth"].map((key) => shared(`table ${key}`));
  const [shiftRe, shiftIm] = ["re", "im"].map((part) => shared(`table directivity ${part}`));
  const [matchRe, matchIm] = ["re", "im"].map((part) => shared(`table device match ${part}`));
  return states.map((from, i) => {
    const [scatter, arrivalRe, arrivalIm] = ["scatter", "re", "im"].map((key) => own(`${key} ${i}`));
    const [gammaRe, gammaIm, factor] = [0, 1, 2].map(() => allocate(trials * width));
    for (let t = 0, p = 0; t < trials; t++) {
      const powerDb = accuracy.sourcePowerDb * sensor[t] + accuracy.receiverPowerDb * receiver[t];
      const scale = 1 + POWER_PER_DB * powerDb + accuracy.noiseBandwidth * bandwidth[t];
      for (const end = p + width; p < end; p++) {
        const deviation = accuracy.radiometer === undefined ? from.deviation[p] : accuracy.radiometer * from.factor[p];
        gammaRe[p] = from.gammaRe[p] + accuracy.reflection * shiftRe[t] + arrival * arrivalRe[t];
        gammaIm[p] = from.gammaIm[p] + accuracy.reflection * shiftIm[t] + arrival * arrivalIm[t];
        const mismatch = 1 - 2 * accuracy.reflection * (from.gammaRe[p] * matchRe[t] - from.gammaIm[p] * matchIm[t]);
        const read = scale * mismatch * (from.factor[p] + deviation * scatter[t]) * availableShare(from, p);
        factor[p] = read / (1 - gammaRe[p] * gammaRe[p] - gammaIm[p] * gammaIm[p]);
      }
    }
    return { ...from, gammaRe, gammaIm, factor };
  });
}

export const noiseFigureTable = readingOf<TableState[], NoiseFigureTable, z.output<typeof tableFile>>(
  "a table of frequency, source reflection and noise figure",
  {
    kind: "noise-figures",
    file: { schema: tableFile, load: loadTable },
    block({ frequencyHz, states, referenceOhm }, context) {
      const placement = placeExactly(frequencyHz, context);
      return states.map(({ gammaRe, gammaIm, factor, deviation }) => ({
        gammaRe: interpolate(gammaRe, placement),
        gammaIm: interpolate(gammaIm, placement),
        factor: interpolate(factor, placement),
        deviation: interpolate(deviation, placement),
        referenceOhm,
      }));
    },
    perturb: perturbTable,
  },
);

/** The noise factor is the reading. */
export function stateOfRow(row: SourceState, index: number, trial: boolean): PulledState {
  const { gammaRe, gammaIm, factor, deviation } = row;
  const timesAvailable = (value: (p: number) => number) =>
    pointwise(factor.length, (p) => value(p) * availableShare(row, p));
  const name = `state ${index + 1} (row ${index + 1} of that frequency)`;
  const state = { name, gammaRe, gammaIm, value: timesAvailable((p) => factor[p] - 1) };
  if (trial) return state;
  const precision = {
    reading: factor,
    sensitivity: timesAvailable((p) => factor[p]),
    scatter: pointwise(factor.length, (p) => deviation[p] / factor[p]),
    deviation: timesAvailable((p) => deviation[p]),
  };
  return { ...state, precision };
}
