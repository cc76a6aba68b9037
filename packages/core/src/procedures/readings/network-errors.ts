import { allocate, type Matrix, type NoiseParameters, range, unset } from "@noisewave/rf";
import type { Errors } from "../../kernel/contracts/reading-spec.js";
import type { NetworkBlock } from "./network-block.js";

const AMPLITUDE_PER_DB = Math.LN10 / 20;
const RADIANS = Math.PI / 180;

/** The draws of one of a network's ports. Networks that share a VNA port share most; a file's port n counts as the VNA's. */
function drawsOf({ vnaPorts, filePorts }: NetworkBlock, index: number, { shared, own }: Errors) {
  const port = `${vnaPorts ? "vna" : "file"} port ${(vnaPorts ?? filePorts)?.[index] ?? index + 1}`;
  return {
    receiveGain: shared(`${port} receive gain`),
    driveGain: shared(`${port} drive gain`),
    receivePhase: shared(`${port} receive phase`),
    drivePhase: shared(`${port} drive phase`),
    directivityRe: shared(`${port} directivity re`),
    directivityIm: shared(`${port} directivity im`),
    connector: own(`connector ${index}`),
  };
}

/**
 * Sij·(1 + τij), plus trace noise, plus the directivity on Sii, as `Accuracy` describes. `from` holds the block's ports from
 * `first` on. A tuner's device side also errs by the difference between two arrivals at one position.
 */
function perturbMatrix(block: NetworkBlock, from: Matrix, first: number, errors: Errors): Matrix {
  const { trials, width, accuracy, own } = errors;
  const gainSize = (accuracy.transmissionDb * AMPLITUDE_PER_DB) / Math.SQRT2;
  const phaseSize = (accuracy.transmissionDeg * RADIANS) / Math.SQRT2;
  const connectorSize = accuracy.connectorDb * AMPLITUDE_PER_DB;
  const arrivalSize = Math.hypot(accuracy.traceNoise, accuracy.tunerRepeatability * Math.SQRT2);
  const ports = range(first, first + from.rows);
  const draws = ports.map((port) => drawsOf(block, port, errors));
  const noises = ports.flatMap((i) =>
    ports.map((j) => {
      const moves = i === j && block.deviceSide !== undefined && i >= block.deviceSide.rows;
      return {
        size: moves ? arrivalSize : accuracy.traceNoise,
        re: own(`noise re ${i} ${j}`),
        im: own(`noise im ${i} ${j}`),
      };
    }),
  );
  const s = unset(from.points, from.rows);
  const size = from.rows * from.rows * 2;
  const [factors, offsets] = [new Float64Array(size), new Float64Array(size)];
  for (let t = 0; t < trials; t++) {
    for (let e = 0; e < noises.length; e++) {
      const row = draws[Math.floor(e / from.rows)];
      const col = draws[e % from.rows];
      const noise = noises[e];
      const directivity = row === col ? accuracy.reflection : 0;
      factors[2 * e] =
        1 + gainSize * (row.receiveGain[t] + col.driveGain[t]) + connectorSize * (row.connector[t] + col.connector[t]);
      factors[2 * e + 1] = phaseSize * (row.receivePhase[t] + col.drivePhase[t]);
      offsets[2 * e] = directivity * row.directivityRe[t] + noise.size * noise.re[t];
      offsets[2 * e + 1] = directivity * row.directivityIm[t] + noise.size * noise.im[t];
    }
    applyErrors(from.data, s.data, t * width * size, (t + 1) * width * size, factors, offsets);
  }
  return s;
}

export function perturbNetwork(block: NetworkBlock, errors: Errors): NetworkBlock {
  const { deviceSide, noise } = block;
  if (!deviceSide)
    return { ...block, s: perturbMatrix(block, block.s, 0, errors), noise: noise && perturbNoise(noise, errors) };
  // Most analyses need only a tuner's device side, which is a quarter of the work.
  let whole: Matrix | undefined;
  return {
    ...block,
    deviceSide: perturbMatrix(block, deviceSide, deviceSide.rows, errors),
    get s() {
      whole ??= perturbMatrix(block, block.s, 0, errors);
      return whole;
    },
  };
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
