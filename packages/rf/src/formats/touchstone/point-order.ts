import type { Warning } from "../../errors.js";
import { zeros } from "../../math/matrix.js";
import type { Network } from "../../networks/network.js";
import { formatHz } from "../../units.js";
import { ascendingOrder, fault, select } from "../source.js";

/** How far two measurements of one point may differ, as where two sweep segments meet. */
const REPEATABILITY = 0.01;

const ascends = (values: Float64Array) => values.every((value, at) => at === 0 || value > values[at - 1]);

function pointOf({ s }: Network, point: number): Float64Array {
  const size = 2 * s.rows * s.cols;
  return s.data.subarray(point * size, (point + 1) * size);
}

function withPoints(network: Network, points: number[]): Network {
  const s = zeros(points.length, network.s.rows);
  for (const [to, from] of points.entries()) s.data.set(pointOf(network, from), to * 2 * s.rows * s.cols);
  return { ...network, s, frequencyHz: select(network.frequencyHz, points) };
}

export function sortPoints(network: Network, name: string, warnings: Warning[]): Network {
  if (ascends(network.frequencyHz)) return network;
  const message = `${name}: the frequencies repeat or do not ascend, and were sorted. Check that this is one sweep.`;
  warnings.push({ code: "frequency-order", message });
  return withPoints(network, ascendingOrder(network.frequencyHz));
}

/** Keeps the first of the records that share a frequency, provided that they agree. */
export function dropRepeats(network: Network, name: string): Network {
  const { frequencyHz } = network;
  if (ascends(frequencyHz)) return network;
  const kept = [0];
  for (let point = 1; point < frequencyHz.length; point++) {
    const last = kept[kept.length - 1];
    const first = pointOf(network, last);
    const differs = (value: number, at: number) =>
      Math.abs(value - first[at]) > REPEATABILITY * Math.max(1, Math.abs(value));
    if (frequencyHz[point] !== frequencyHz[last]) kept.push(point);
    else if (pointOf(network, point).some(differs)) {
      throw fault(name, undefined, `two records differ at ${formatHz(frequencyHz[point])}. Keep one sweep a file.`);
    }
  }
  return withPoints(network, kept);
}
