// Which series a start or a resume means.

import type { RunFilter, RunRecord } from "../contracts/store.js";
import type { DocumentInput } from "../recipes/files.js";
import type { Series } from "./series.js";

interface Finder {
  runs(filter: RunFilter): Promise<RunRecord[]>;
  seriesOf(run: string, options: { bench?: DocumentInput }): Promise<Series | undefined>;
}

/** The same recipe, bench and list of units again go on with a lot that they left unfinished. */
export async function unfinishedOr(fresh: Series, lab: Finder, bench?: DocumentInput): Promise<Series> {
  const { lot, serials, setup } = fresh;
  const [newest] = lot !== undefined && serials.length > 0 ? await lab.runs({ tags: { lot }, limit: 1 }) : [];
  const earlier = newest?.series?.setup === setup ? await lab.seriesOf(newest.id, { bench }) : undefined;
  return earlier?.serials.join() === serials.join() && (await earlier.left()).length > 0 ? earlier : fresh;
}

/** An earlier unit, which was skipped or failed, is resumed by itself. */
export async function goesOnFrom(series: Series, { status, tags }: RunRecord): Promise<boolean> {
  const [next] = await series.left();
  return next !== undefined && (status === "done" || series.lot === undefined || next.serial === tags.serial);
}
