import type { Demand } from "@noisewave/core";
import { toDbm } from "@noisewave/rf";
import { refusal } from "@noisewave/scpi";

/** In dBm. */
export type LevelRange = { least: number; most: number };

/** NRPxxT and NRP-Z5x sensors are thermal. The others have diodes. */
const nrpRange = (model: string): LevelRange =>
  /^NRP\d+T|Z5\d/i.test(model) ? { least: -35, most: 20 } : { least: -70, most: 23 };

/** Refuses a level that would harm the sensor, or drown in its noise. */
export function checkLevel(model: string, { powerW }: Demand, { least, most } = nrpRange(model)): void {
  if (powerW === undefined) return;
  const dbm = Number(toDbm(powerW).toFixed(2));
  if (dbm < least || dbm > most)
    throw refusal(`the ${model} reads from ${least} to ${most} dBm, not ${dbm} dBm: change \`calibrationPower\``);
}
