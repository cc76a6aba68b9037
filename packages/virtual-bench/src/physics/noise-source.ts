import { bracket } from "./table.js";

const ENR_HZ = [9e3, 10e6, 100e6, 1e9, 2e9, 3e9, 4e9, 6e9, 10e9, 14e9, 18e9, 26.5e9];
const ENR_DB = [15.3, 15.28, 15.4, 15.21, 15.09, 14.96, 14.9, 14.84, 15.02, 15.33, 15.1, 14.62];

/** The table that comes with the simulated noise source, as a bench file writes it. */
export const ENR_TABLE = ENR_HZ.map((hertz, row) => [`${hertz} Hz`, `${ENR_DB[row]} dB`]);

/** Linear in decibels between the rows. */
export function tabulatedEnrDb(hertz: number): number {
  const [low, high, weight] = bracket(ENR_HZ, hertz);
  return (1 - weight) * ENR_DB[low] + weight * ENR_DB[high];
}
