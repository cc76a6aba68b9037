import type { Warning } from "@noisewave/rf";
import { ambientOf, type Dataset } from "./dataset.js";

const HOUR_MS = 3_600_000;

export const isSimulated = ({ readings }: Dataset): boolean => readings.all.some(({ origin }) => origin.simulated);

function oldReadings({ readings, recipe }: Dataset, nowMs: number | undefined): Warning[] {
  const measured = readings.all.filter(({ origin }) => origin.source !== "file");
  const newest = nowMs ?? measured.reduce((latest, { origin }) => Math.max(latest, Date.parse(origin.takenAt)), 0);
  const ageMs = (takenAt: string) => newest - Date.parse(takenAt);
  const old = measured.filter(({ origin }) => ageMs(origin.takenAt) > recipe.common.maxCalibrationAge * 1000);
  if (old.length === 0) return [];
  const hours = old.reduce((most, { origin }) => Math.max(most, ageMs(origin.takenAt)), 0) / HOUR_MS;
  const names = [...new Set(old.map(({ name }) => name.split(".")[0]))].join(", ");
  const age = hours > 48 ? `${(hours / 24).toFixed(0)} days` : `${hours.toFixed(1)} h`;
  return [
    {
      code: "calibration-old",
      message: `The readings ${names} are up to ${age} older than the rest. Receivers drift: calibrate again, or raise \`maxCalibrationAge\`.`,
    },
  ];
}

/** What a result must say about where its readings came from. `nowMs` is given while more are still to be measured. */
export function provenanceWarnings(dataset: Dataset, nowMs?: number): Warning[] {
  const all = dataset.readings.all;
  const ofFiles = new Map(
    all.flatMap(({ origin }) => origin.warnings ?? []).map((warning) => [warning.message, warning]),
  );
  const { review, common } = dataset.recipe;
  const groupsHz = dataset.averaged && [...dataset.averaged.groups.values()];
  const reviewed = review.warnings({ recipe: common, readings: all, ambientK: ambientOf(dataset), groupsHz });
  const warnings = [...ofFiles.values(), ...oldReadings(dataset, nowMs), ...reviewed];
  if (isSimulated(dataset))
    warnings.unshift({ code: "simulated", message: "These results come from simulated instruments." });
  return warnings;
}
