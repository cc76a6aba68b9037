import { Formula, fuse, type Matrix, type NoiseParameters, offset, productOf, range, zeros } from "@noisewave/rf";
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

const withErrors = fuse((s, tau, offsets) => {
  const ports = range(0, s.rows);
  const element = (i: number, j: number) => s.element(i, j).times(tau.element(i, j).plus(1));
  return [Formula.of(ports.map((i) => ports.map((j) => element(i, j)))).plus(offsets)];
});

/** Adds a draw times its size to one real or imaginary part of each trial's matrix. */
function addDraws({ rows, cols, data }: Matrix, start: number, size: number, draws: Float64Array): void {
  for (let t = 0; t < draws.length; t++) data[start + 2 * rows * cols * t] += size * draws[t];
}

/**
 * Sij·(1 + τij), plus trace noise, plus the directivity on Sii, as `Accuracy` describes. `from` holds the block's ports from
 * `first` on. A tuner's device side also errs by the difference between two arrivals at one position.
 */
function perturbMatrix(block: NetworkBlock, from: Matrix, first: number, errors: Errors): Matrix {
  const { trials, accuracy, own } = errors;
  const gainSize = (accuracy.transmissionDb * AMPLITUDE_PER_DB) / Math.SQRT2;
  const phaseSize = (accuracy.transmissionDeg * RADIANS) / Math.SQRT2;
  const connectorSize = accuracy.connectorDb * AMPLITUDE_PER_DB;
  const arrivalSize = Math.hypot(accuracy.traceNoise, accuracy.tunerRepeatability * Math.SQRT2);
  const ports = range(first, first + from.rows);
  const draws = ports.map((port) => drawsOf(block, port, errors));
  const tau = zeros(trials, from.rows);
  const offsets = zeros(trials, from.rows);
  for (const [r, row] of draws.entries()) {
    for (const [c, col] of draws.entries()) {
      const re = offset(tau, 0, r, c);
      const im = re + 1;
      addDraws(tau, re, gainSize, row.receiveGain);
      addDraws(tau, re, gainSize, col.driveGain);
      addDraws(tau, re, connectorSize, row.connector);
      addDraws(tau, re, connectorSize, col.connector);
      addDraws(tau, im, phaseSize, row.receivePhase);
      addDraws(tau, im, phaseSize, col.drivePhase);
      const moves = r === c && block.deviceSide !== undefined && ports[r] >= block.deviceSide.rows;
      const noiseSize = moves ? arrivalSize : accuracy.traceNoise;
      addDraws(offsets, re, noiseSize, own(`noise re ${ports[r]} ${ports[c]}`));
      addDraws(offsets, im, noiseSize, own(`noise im ${ports[r]} ${ports[c]}`));
      if (r !== c) continue;
      addDraws(offsets, re, accuracy.reflection, row.directivityRe);
      addDraws(offsets, im, accuracy.reflection, row.directivityIm);
    }
  }
  return withErrors(from, { perTrial: tau }, { perTrial: offsets })[0];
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

/** Noise parameters come from power readings of their own, whose scale errs as any other's. */
function perturbNoise(noise: NoiseParameters, { accuracy, own }: Errors): NoiseParameters {
  const powerSize = Math.hypot(accuracy.sourcePowerDb, accuracy.receiverPowerDb) * 2 * AMPLITUDE_PER_DB;
  const size = Math.hypot(powerSize, accuracy.noiseBandwidth);
  const factor = { perTrial: own("noise scale").map((draw) => 1 + size * draw) };
  return { ...noise, fMin: productOf(noise.fMin, factor), rnOhm: productOf(noise.rnOhm, factor) };
}
