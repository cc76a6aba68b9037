import { type Matrix, zeros } from "@noisewave/rf";

/** A matrix against ascending frequencies. */
export interface Table {
  frequencyHz: ArrayLike<number>;
  values: Matrix;
}

export function covers({ frequencyHz }: Pick<Table, "frequencyHz">, hertz: number): boolean {
  return hertz >= frequencyHz[0] * (1 - 1e-9) && hertz <= frequencyHz[frequencyHz.length - 1] * (1 + 1e-9);
}

/** The two neighbours of `hertz`, and the weight of the upper. Beyond the ends it is the end. */
export function bracket(frequencyHz: ArrayLike<number>, hertz: number): [number, number, number] {
  let [low, high] = [0, frequencyHz.length - 1];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (frequencyHz[middle] <= hertz) low = middle;
    else high = middle;
  }
  const weight = high === low ? 0 : (hertz - frequencyHz[low]) / (frequencyHz[high] - frequencyHz[low]);
  return [low, high, Math.min(1, Math.max(0, weight))];
}

/** Linear in the real and imaginary parts, from the first table that covers each frequency. NaN where none does. */
export function sample(tables: readonly Table[], frequencyHz: readonly number[]): Matrix {
  const { rows } = tables[0].values;
  const out = zeros(frequencyHz.length, rows);
  const size = rows * rows * 2;
  frequencyHz.forEach((hertz, point) => {
    const table = tables.find((candidate) => covers(candidate, hertz));
    if (!table) {
      out.data.fill(Number.NaN, point * size, (point + 1) * size);
      return;
    }
    const [low, high, weight] = bracket(table.frequencyHz, hertz);
    const { data } = table.values;
    for (let e = 0; e < size; e++) {
      out.data[point * size + e] = (1 - weight) * data[low * size + e] + weight * data[high * size + e];
    }
  });
  return out;
}
