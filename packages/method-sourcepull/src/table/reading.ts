import { type Errors, placeExactly, readingOf } from "@noisewave/core";
import {
  add,
  complex,
  differenceOf,
  fuse,
  fuseReal,
  interpolate,
  pointwise,
  productOf,
  quotientOf,
  type SourceState,
  scale,
} from "@noisewave/rf";
import type { z } from "zod";
import type { PulledState } from "../analysis/state.js";
import { loadTable, type NoiseFigureTable, tableFile } from "./load.js";
import type { TableState } from "./reference.js";

const POWER_PER_DB = Math.LN10 / 10;

const withErrors = fuse((re, im, factor, deviation, gain, scatter, shift, match) => {
  const listed = re.plus(im.timesJ());
  const gamma = listed.plus(shift);
  const mismatch = listed.times(match).realPart().scaled(2).fromIdentity();
  const read = gain
    .times(mismatch)
    .times(factor.plus(deviation.times(scatter)))
    .times(listed.squared().fromIdentity());
  return [gamma.real(), gamma.imaginary(), read.over(gamma.squared().fromIdentity()).real()];
});

/**
 * Each row scatters by itself. The power calibration and the noise bandwidth scale all noise factors alike, and the VNA's
 * directivity shifts all reflections alike. A tuner errs only if the recipe says by how much.
 *
 * What was read is F·(1 − |Γ|²): whoever made the table divided by the same Γ that it lists. So an error in Γ leaves that
 * product as it is. To leave F as it is instead would overstate the error by far wherever |Γ| is near 1.
 * It was also corrected by |1 − Γ·S11|², which an error δ in the device's S11 changes by the share −2·Re(Γ·δ).
 */
function perturbTable(states: TableState[], errors: Errors): TableState[] {
  const { trials, accuracy, stated, shared, own } = errors;
  const arrival = stated?.has("tunerRepeatability") ? accuracy.tunerRepeatability : 0;
  const [sensor, receiver, bandwidth] = ["sensor", "receiver", "bandwidth"].map((key) => shared(`table ${key}`));
  const [shift, match] = ["directivity", "device match"].map((name) =>
    scale(complex(shared(`table ${name} re`), shared(`table ${name} im`)), accuracy.reflection),
  );
  const gain = pointwise(trials, (t) => {
    const powerDb = accuracy.sourcePowerDb * sensor[t] + accuracy.receiverPowerDb * receiver[t];
    return 1 + POWER_PER_DB * powerDb + accuracy.noiseBandwidth * bandwidth[t];
  });
  return states.map((from, i) => {
    const moved = add(shift, scale(complex(own(`re ${i}`), own(`im ${i}`)), arrival));
    const deviation = accuracy.radiometer === undefined ? from.deviation : productOf(accuracy.radiometer, from.factor);
    const drawn = [gain, own(`scatter ${i}`), moved, match].map((perTrial) => ({ perTrial }));
    const [gammaRe, gammaIm, factor] = withErrors(from.gammaRe, from.gammaIm, from.factor, deviation, ...drawn);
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

const timesAvailable = fuseReal((value, re, im) => value.times(re.squared().plus(im.squared()).fromIdentity()));

/** The noise factor is the reading. */
export function stateOfRow(row: SourceState, index: number, trial: boolean): PulledState {
  const { gammaRe, gammaIm, factor, deviation } = row;
  const name = `state ${index + 1} (row ${index + 1} of that frequency)`;
  const state = { name, gammaRe, gammaIm, value: timesAvailable(differenceOf(factor, 1), gammaRe, gammaIm) };
  if (trial) return state;
  const precision = {
    reading: factor,
    sensitivity: timesAvailable(factor, gammaRe, gammaIm),
    scatter: quotientOf(deviation, factor),
    deviation: timesAvailable(deviation, gammaRe, gammaIm),
  };
  return { ...state, precision };
}
