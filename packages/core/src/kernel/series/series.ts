import { createHash } from "node:crypto";
import { InputError } from "@noisewave/rf";
import type { Document, RunRecord, SeriesRecord } from "../contracts/store.js";
import type { CallerOptions, RunHandle } from "../runs/handle.js";
import type { Workspace } from "../runs/workspace.js";
import { type Conditions, conditionsKey, type Variant } from "./variations.js";
import { type SeriesAttendant, walk } from "./walk.js";

/** One run of a series: a unit at one set of conditions. */
export interface SeriesMember {
  serial?: string;
  conditions: Conditions;
}

export interface SeriesOptions {
  /** The lot's name. Without one, the series is one unit at each of the recipe's conditions. */
  lot?: string;
  /** The units, in order. Others can be measured too. */
  serials?: readonly string[];
  tags?: Record<string, string>;
}

/** Runs that share a calibration: the units of a lot, a sweep of conditions, or both. Each is an ordinary run. */
export interface Series {
  /** As in its runs' `series`. */
  readonly id: string;
  readonly lot?: string;
  readonly serials: readonly string[];
  /** One entry a run of each unit. It is `[{}]` if the recipe varies nothing. */
  readonly conditions: readonly Conditions[];
  /** The same for series of the same recipe and bench file. */
  readonly setup: string;
  /** The members that are not finished, from where the series was left. */
  left(): Promise<SeriesMember[]>;
  /** Resumes the member's last run if that is not finished. With `anew`, or otherwise, it starts a run. */
  run(member: SeriesMember, options?: CallerOptions & { anew?: boolean }): RunHandle;
  /** Runs these members, by default those that are left, and then each unit that the attendant names. */
  measure(attendant: SeriesAttendant, members?: readonly SeriesMember[]): Promise<void>;
}

export interface SeriesSetting extends SeriesOptions {
  id: string;
  recipe: Document;
  variants: readonly Variant[];
  bench?: Document;
}

/** Starts a run once `choose` has said which. */
export type MemberStarter = (options: CallerOptions, choose: () => Promise<MemberChoice>) => RunHandle;
export type MemberChoice =
  | { resume: string }
  | { recipe: Document; tags: Record<string, string>; series: SeriesRecord; earlier: readonly RunRecord[] };

export function checkSerials(serials: readonly string[]): void {
  const bad = serials.find((serial) => serial.trim() === "" || /\p{Cc}/u.test(serial));
  if (bad !== undefined) throw new InputError(`${JSON.stringify(bad)} cannot be a serial number.`);
  const twice = serials.find((serial, i) => serials.indexOf(serial) < i);
  if (twice) throw new InputError(`The serial number ${twice} is listed twice. List each unit once.`);
}

export function openSeries(workspace: Workspace, setting: SeriesSetting, start: MemberStarter): Series {
  const { id, lot, serials = [], variants, tags = {} } = setting;
  const seriesTags: Record<string, string> = lot === undefined ? { family: id } : { lot };
  /** The newest first. */
  const runsSoFar = async () => (await workspace.store()).listRuns({ tags: seriesTags });
  const isOf = (run: RunRecord, { serial, conditions }: SeriesMember) =>
    (lot === undefined || run.tags.serial === serial) &&
    conditionsKey(run.series?.conditions) === conditionsKey(conditions);

  async function left(): Promise<SeriesMember[]> {
    const own = (await runsSoFar()).filter(({ series }) => series?.id === id);
    const newest = own.find(({ parent }) => !parent);
    const units = lot === undefined ? [undefined] : serials.length > 0 ? serials : newest ? [newest.tags.serial] : [];
    const members = units.flatMap((serial) => variants.map(({ conditions }) => ({ serial, conditions })));
    // What comes before the newest run and has none was skipped.
    const from = newest
      ? Math.max(
          0,
          members.findIndex((member) => isOf(newest, member)),
        )
      : 0;
    return members.slice(from).filter((member) => own.find((run) => isOf(run, member))?.status !== "done");
  }

  async function choose(member: SeriesMember, anew: boolean): Promise<MemberChoice> {
    const { serial, conditions } = member;
    const variant = variants.find((each) => conditionsKey(each.conditions) === conditionsKey(conditions));
    if (!variant) throw new InputError(`The recipe does not list the conditions ${JSON.stringify(conditions)}.`);
    if (lot !== undefined) checkSerials([serial ?? ""]);
    const earlier = await runsSoFar();
    const own = earlier.filter(({ series }) => series?.id === id);
    const last = own.find((run) => isOf(run, member));
    if (last && last.status !== "done" && !anew) return { resume: last.id };
    // Only the first run carries the plan, lest a long lot be stored once for each unit.
    const plan = own.length === 0 ? { plan: { recipe: setting.recipe, serials: [...serials], tags } } : {};
    return {
      recipe: variant.recipe,
      tags: { ...tags, ...conditions, ...seriesTags, ...(serial !== undefined && { serial }) },
      series: { id, conditions, setup: setupOf(setting), ...plan },
      earlier,
    };
  }

  const series: Series = {
    id,
    lot,
    serials,
    conditions: variants.map(({ conditions }) => conditions),
    setup: setupOf(setting),
    left,
    run: (member, { anew = false, ...options } = {}) => start(options, () => choose(member, anew)),
    measure: async (attendant, members) => walk(series, attendant, members ?? (await left())),
  };
  return series;
}

const setupOf = ({ recipe, bench }: Pick<SeriesSetting, "recipe" | "bench">): string =>
  createHash("sha256")
    .update(JSON.stringify([recipe.text, bench?.text]))
    .digest("hex")
    .slice(0, 16);
