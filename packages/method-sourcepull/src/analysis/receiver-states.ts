// The receivers' noise factors behind the tuner (thesis appendix C).
import { type PowerScale, type StageContext, scatterOf } from "@noisewave/core";
import {
  allocate,
  type Matrix,
  magnitudeSquared,
  multiply,
  offset,
  range,
  roundTrips,
  sidesOf,
  T0,
} from "@noisewave/rf";
import type { TunerState } from "../readings.js";
import type { NamedState } from "./judge-fit.js";
import { stateName, stateScatter } from "./source-state.js";
import { coldKelvin } from "./y-factor.js";

/** What one receiver sees of the tuner, with the other on its path: Γ = Sii + Sij·Γj·Sji/(1 − Sjj·Γj). */
function reflectionAt(tuner: Matrix, matches: readonly Matrix[], receiver: number) {
  const { points, rows, data: s } = tuner;
  const [gammaRe, gammaIm] = [allocate(points), allocate(points)];
  const [i, j, other] = [rows / 2 + receiver, 3 - receiver, matches[1 - receiver]?.data];
  const [ii, ij, ji, jj] = [offset(tuner, 0, i, i), offset(tuner, 0, i, j), offset(tuner, 0, j, i), 10 * j];
  for (let p = 0, at = 0; p < points; p++, at += 2 * rows * rows) {
    gammaRe[p] = s[at + ii];
    gammaIm[p] = s[at + ii + 1];
    if (!other) continue;
    const re = other[2 * p];
    const im = other[2 * p + 1];
    const acrossRe = s[at + ij] * s[at + ji] - s[at + ij + 1] * s[at + ji + 1];
    const acrossIm = s[at + ij] * s[at + ji + 1] + s[at + ij + 1] * s[at + ji];
    const loopRe = 1 - s[at + jj] * re + s[at + jj + 1] * im;
    const loopIm = -s[at + jj] * im - s[at + jj + 1] * re;
    const loop = loopRe * loopRe + loopIm * loopIm;
    const backRe = (re * loopRe + im * loopIm) / loop;
    const backIm = (im * loopRe - re * loopIm) / loop;
    gammaRe[p] += acrossRe * backRe - acrossIm * backIm;
    gammaIm[p] += acrossRe * backIm + acrossIm * backRe;
  }
  return { gammaRe, gammaIm };
}

interface Readings {
  states: readonly TunerState[];
  scale: PowerScale;
  enr?: Float64Array;
}

function readInKelvin(state: TunerState, match: Matrix, { scale, enr }: Readings, ambientK: Float64Array) {
  const { tuner, receiverNoise, receiverColdHot } = state;
  if (!receiverColdHot) return receiverNoise && { reading: receiverNoise, kelvin: scale.kelvin(receiverNoise) };
  const { s21, s22 } = sidesOf(tuner.s);
  const gain = magnitudeSquared(multiply(roundTrips(s22, match), s21));
  const { kelvin, scatter } = coldKelvin(receiverColdHot, gain, enr, ambientK);
  return { reading: receiverColdHot, kelvin: [kelvin], scatter };
}

/**
 * For each receiver, the states that it was read in. The tuner is a passive source at the room's temperature Ta of that
 * day, so a reading T gives F = 1 + (T·|1 − Γ·Γr|²/(1 − |Γ|²) − Ta)/T0, which is [C.8] where Ta = T0.
 */
export function receiverStates(
  readings: Readings,
  matches: readonly Matrix[],
  { points, ambientK }: StageContext,
): NamedState[][] {
  const read = readings.states.flatMap((state, index) => {
    const found = readInKelvin(state, matches[0], readings, ambientK);
    return found ? [{ scatter: undefined, ...found, index, tuner: state.tuner.s }] : [];
  });
  return range(0, matches.length).map((receiver) =>
    read.map(({ reading, kelvin, scatter, index, tuner }) => {
      const { gammaRe, gammaIm } = reflectionAt(tuner, matches, receiver);
      const [factor, deviation, match] = [allocate(points), allocate(points), matches[receiver].data];
      const [own, usual] = [kelvin[receiver], stateScatter(scatterOf(reading))];
      for (let p = 0; p < points; p++) {
        const loopRe = 1 - gammaRe[p] * match[2 * p] + gammaIm[p] * match[2 * p + 1];
        const loopIm = gammaRe[p] * match[2 * p + 1] + gammaIm[p] * match[2 * p];
        const availableK =
          (own[p] * (loopRe * loopRe + loopIm * loopIm)) / (1 - gammaRe[p] * gammaRe[p] - gammaIm[p] * gammaIm[p]);
        factor[p] = 1 + (availableK - ambientK[p] - reading.ambientOffsetK) / T0;
        deviation[p] = ((scatter ? stateScatter(scatter[p]) : usual) * availableK) / T0;
      }
      return { name: stateName(index, reading), gammaRe, gammaIm, factor, deviation };
    }),
  );
}
