/** Boltzmann's constant in J/K. */
export const BOLTZMANN = 1.380649e-23;
/** The reference temperature of noise figure, in kelvin. */
export const T0 = 290;
/** The single-ended reference impedance, in ohms. */
export const Z0 = 50;

const DB_PER_NEPER = 10 / Math.LN10;

/** A power ratio in decibels. */
export const toDb = (ratio: number): number => DB_PER_NEPER * Math.log(ratio);
export const fromDb = (db: number): number => Math.exp(db / DB_PER_NEPER);
export const toDbm = (watts: number): number => 10 * Math.log10(watts) + 30;
export const fromDbm = (dbm: number): number => 10 ** (dbm / 10 - 3);

/** The hot temperature that an ENR table means: Th = T0·(1 + ENR), whatever the room's temperature. */
export const hotKelvin = (enrDb: number): number => T0 * (1 + fromDb(enrDb));

export function formatHz(hertz: number): string {
  const [scale, unit] =
    hertz >= 1e9 ? [1e9, "GHz"] : hertz >= 1e6 ? [1e6, "MHz"] : hertz >= 1e3 ? [1e3, "kHz"] : [1, "Hz"];
  return `${Number((hertz / scale).toPrecision(9))} ${unit}`;
}
