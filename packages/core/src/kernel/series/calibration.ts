import type { Warning } from "@noisewave/rf";
import type { Document, RunRecord, Store } from "../contracts/store.js";
import { leafAt, rootOf } from "../readings/tree.js";
import type { Recipe } from "../recipes/recipe.js";
import { findRun } from "../runs/find-run.js";
import { reviseDocument } from "../runs/revise.js";

/**
 * The recipe of a series' next run. It reuses the calibration of the newest earlier run with the same recipe and bench, and
 * makes a new one if that is older than `maxCalibrationAge`. The first run's recipe stays as it is.
 */
export async function withSeriesCalibration(
  { file: { document }, method, data, common }: Recipe,
  earlier: readonly RunRecord[],
  store: Store,
  nowMs: number,
): Promise<{ document: Document; warning?: Warning }> {
  const fromRecipe = new Set(data.map(({ name }) => rootOf(name)));
  // A failed run may have failed for its calibration, and a new analysis holds nothing newer than its parent.
  for (const { id } of earlier.filter(({ status, bench }) => status !== "failed" && bench)) {
    const times = (await findRun(store, id)).readings
      .filter(
        ({ name, origin }) =>
          origin.source === "bench" && !fromRecipe.has(rootOf(name)) && leafAt(method.readings, name)?.calibration,
      )
      .map(({ origin }) => Date.parse(origin.takenAt));
    if (times.length === 0) continue;
    const ageSeconds = (nowMs - times.reduce((a, b) => Math.min(a, b))) / 1000;
    if (ageSeconds <= common.maxCalibrationAge) return { document: reviseDocument(document, { reuse: `run:${id}` }) };
    const message = `The calibration is ${(ageSeconds / 3600).toFixed(1)} h old, past \`maxCalibrationAge\`, so this run calibrates again.`;
    return { document: reviseDocument(document, { reuse: null }), warning: { code: "recalibrating", message } };
  }
  return { document };
}
