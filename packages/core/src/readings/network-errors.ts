import { allocate, type NoiseParameters, range, unset } from "@noisewave/rf";
import type { Errors } from "../contracts/reading-spec.js";
import type { NetworkBlock } from "./network-block.js";

const AMPLITUDE_PER_DB = Math.LN10 / 20;
const RADIANS = Math.PI / 180;

/**
 * Sij·(1 + τij), plus the directivity on Sii, as `Accuracy` describes. Networks that share a VNA port share its draws;
 * a file's port n is taken as the VNA's port n. Each port also has its own connector's draw, and `moving` ports, those
 * of a tuner, the difference between two arrivals at one position.
 */
export function perturbNetwork(block: NetworkBlock, errors: Errors, moving: readonly number[] = []): NetworkBlock {
  const { s: from } = block;
  const { trials, width, accuracy } = errors;
  const gainSize = (accuracy.transmissionDb * AMPLITUDE_PER_DB) / Math.SQRT2;
  const phaseSize = (accuracy.transmissionDeg * RADIANS) / Math.SQRT2;
  const connectorSize = accuracy.connectorDb * AMPLITUDE_PER_DB;
  const arrivalSize = accuracy.tunerRepeatability * Math.SQRT2;
  const draws = range(0, from.rows).map((i) => {
    const port = `${block.vnaPorts ? "vna" : "file"} port ${(block.vnaPorts ?? block.filePorts)?.[i] ?? i + 1}`;
    return {
      receiveGain: errors.shared(`${port} receive gain`),
      driveGain: errors.shared(`${port} drive gain`),
      receivePhase: errors.shared(`${port} receive phase`),
      drivePhase: errors.shared(`${port} drive phase`),
      directivityRe: errors.shared(`${port} directivity re`),
      directivityIm: errors.shared(`${port} directivity im`),
      connector: errors.own(`connector ${i}`),
      arrival: moving.includes(i) ? [errors.own(`arrival re ${i}`), errors.own(`arrival im ${i}`)] : undefined,
    };
  });
  const s = unset(from.points, from.rows);
  const size = from.rows * from.rows * 2;
  const [factors, offsets] = [new Float64Array(size), new Float64Array(size)];
  for (let t = 0; t < trials; t++) {
    for (let i = 0, e = 0; i < from.rows; i++) {
      const row = draws[i];
      for (let j = 0; j < from.rows; j++, e += 2) {
        const col = draws[j];
        factors[e] =
          1 +
          gainSize * (row.receiveGain[t] + col.driveGain[t]) +
          connectorSize * (row.connector[t] + col.connector[t]);
        factors[e + 1] = phaseSize * (row.receivePhase[t] + col.drivePhase[t]);
      }
      const diagonal = 2 * i * (from.rows + 1);
      offsets[diagonal] =
        accuracy.reflection * row.directivityRe[t] + (row.arrival ? arrivalSize * row.arrival[0][t] : 0);
      offsets[diagonal + 1] =
        accuracy.reflection * row.directivityIm[t] + (row.arrival ? arrivalSize * row.arrival[1][t] : 0);
    }
    applyErrors(from.data, s.data, t * width * size, (t + 1) * width * size, factors, offsets);
  }
  return { ...block, s, noise: block.noise && perturbNoise(block.noise, errors) };
}

/** z = x·factor + offset, for each element of the matrices from `start` to `end`. */
function applyErrors(
  x: Float64Array,
  z: Float64Array,
  start: number,
  end: number,
  factors: Float64Array,
  offsets: Float64Array,
): void {
  const size = factors.length;
  for (let e = 0; e < size; e += 2) {
    const re = factors[e];
    const im = factors[e + 1];
    const addRe = offsets[e];
    const addIm = offsets[e + 1];
    for (let at = start + e; at < end; at += size) {
      const a = x[at];
      const b = x[at + 1];
      z[at] = a * re - b * im + addRe;
      z[at + 1] = a * im + b * re + addIm;
    }
  }
}

/** Noise parameters come from power readings of their own, whose scale errs as any other's. */
function perturbNoise(noise: NoiseParameters, { width, accuracy, own }: Errors): NoiseParameters {
  const powerSize = Math.hypot(accuracy.sourcePowerDb, accuracy.receiverPowerDb) * 2 * AMPLITUDE_PER_DB;
  const [size, draw] = [Math.hypot(powerSize, accuracy.noiseBandwidth), own("noise scale")];
  const [fMin, rnOhm] = [allocate(noise.fMin.length), allocate(noise.fMin.length)];
  for (let p = 0; p < fMin.length; p++) {
    const factor = 1 + size * draw[Math.floor(p / width)];
    fMin[p] = noise.fMin[p] * factor;
    rnOhm[p] = noise.rnOhm[p] * factor;
  }
  return { ...noise, fMin, rnOhm };
}
