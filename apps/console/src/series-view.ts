// Lots and sweeps of conditions, as the page and the report get them.
import type { Lab, LimitSpread, Lot } from "@noisewave/core";
import type { FamilyView, LotSummary, LotView } from "./protocol.js";
import { runView } from "./run-view.js";

/** More would be one blot, and slow to send and draw. */
const MOST_CURVES = 60;

/** The units at the failing end, and others evenly spread over the ranks down to the best. */
function withFewCurves({ curves, ...spread }: LimitSpread): LotView["limits"][number] {
  if (curves.length <= MOST_CURVES) return { ...spread, curves, allCurves: curves.length };
  const sign = spread.side === "max" ? -1 : 1;
  const ranked = spread.worst.toSorted((a, b) => sign * (a.value - b.value));
  const tail = MOST_CURVES / 3;
  const stride = Math.ceil(ranked.length / (MOST_CURVES - tail));
  const kept = ranked.filter((_, rank) => rank < tail || (ranked.length - 1 - rank) % stride === 0);
  const runs = new Set(kept.map(({ run }) => run));
  return { ...spread, curves: curves.filter(({ run }) => runs.has(run)), allCurves: curves.length };
}

export async function lotView(lab: Pick<Lab, "lot" | "runs">, name: string): Promise<LotView> {
  const lot: Lot = await lab.lot(name);
  const [newest] = await lab.runs({ tags: { lot: name }, limit: 1 });
  return {
    ...lot,
    limits: lot.limits.map(withFewCurves),
    method: newest.method,
    recipe: newest.recipe.name,
    lastAt: newest.createdAt,
    canGoOn: newest.series !== undefined && newest.tags.family !== newest.series.id,
  };
}

/** The newest first. */
export async function lotList(lab: Lab): Promise<LotSummary[]> {
  const lots = new Map<string, { lastAt: string; units: Set<string> }>();
  for (const { id, parent, tags, createdAt } of await (await lab.store()).listRuns()) {
    if (tags.lot === undefined) continue;
    const lot = lots.get(tags.lot) ?? { lastAt: createdAt, units: new Set() };
    if (tags.serial !== undefined || !parent) lot.units.add(tags.serial ?? id);
    lots.set(tags.lot, lot);
  }
  return [...lots].map(([lot, { lastAt, units }]) => ({ lot, lastAt, units: units.size }));
}

export async function familyView(lab: Lab, run: string): Promise<FamilyView> {
  const { names, members } = await lab.family(run);
  // The sweep's recipe may have lost its plugin or its files, and its results can be shown all the same.
  const series = await lab.seriesToResume(run).catch(() => undefined);
  return {
    names,
    members: members.map((member) => ({ ...runView(member), conditions: member.conditions })),
    left: series?.lot === undefined ? ((await series?.left())?.length ?? 0) : 0,
  };
}
