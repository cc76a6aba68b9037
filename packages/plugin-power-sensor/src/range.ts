import type { Demand } from "@noisewave/core";
import { toDbm } from "@noisewave/rf";
import { refusal } from "@noisewave/scpi";

/** NRPxxT and NRP-Z5x sensors are thermal. The others have diodes. */
const THERMAL = /^NRP\d+T|Z5\d/i;

/** Refuses a level that would harm the sensor, or drown in its noise. */
export function checkLevel(model: string, { powerW }: Demand): void {
  if (powerW === undefined) return;
  const { least, most } = THERMAL.test(model) ? { least: -35, most: 20 } : { least: -70, most: 23 };
  const dbm = Number(toDbm(powerW).toFixed(2));
  if (dbm < least || dbm > most)
    throw refusal(`the ${model} reads from ${least} to ${most} dBm, not ${dbm} dBm: change \`calibrationPower\``);
}
