import { allocate, type NoiseParameters, range, zeros } from "@noisewave/rf";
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
  const s = zeros(from.points, from.rows);
  const [x, z, size] = [from.data, s.data, from.rows * from.rows * 2];
  for (let t = 0; t < trials; t++) {
    for (let i = 0, first = t * width * size; i < from.rows; i++) {
      const row = draws[i];
      for (let j = 0; j < from.rows; j++, first += 2) {
        const col = draws[j];
        const re =
          1 +
          gainSize * (row.receiveGain[t] + col.driveGain[t]) +
          connectorSize * (row.connector[t] + col.connector[t]);
        const im = phaseSize * (row.receivePhase[t] + col.drivePhase[t]);
        let addRe = i === j ? accuracy.reflection * row.directivityRe[t] : 0;
        let addIm = i === j ? accuracy.reflection * row.directivityIm[t] : 0;
        if (i === j && row.arrival) {
          addRe += Math.SQRT2 * accuracy.tunerRepeatability * row.arrival[0][t];
          addIm += Math.SQRT2 * accuracy.tunerRepeatability * row.arrival[1][t];
        }
        for (let at = first, end = first + width * size; at < end; at += size) {
          z[at] = x[at] * re - x[at + 1] * im + addRe;
          z[at + 1] = x[at] * im + x[at + 1] * re + addIm;
        }
      }
    }
  }
  return { ...block, s, noise: block.noise && perturbNoise(block.noise, errors) };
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
