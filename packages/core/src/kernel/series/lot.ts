// What the stored runs of a lot say of it.
import { InputError } from "@noisewave/rf";
import type { Acceptance, Outcome } from "../contracts/result.js";
import type { ResultSummary, RunRecord, RunStatus, Store } from "../contracts/store.js";
import { summaryOf } from "../results/summary.js";
import { worstOf } from "../results/verdict.js";
import { withLiveness } from "../runs/locks.js";
import { type LimitSpread, spreadsOf, type UnitResult } from "./spread.js";
import { type Conditions, conditionsKey } from "./variations.js";

export interface LotUnit {
  /** Null for a run that has the lot's tag and no serial number. */
  serial: string | null;
  /** The run that decides the verdict. */
  run: string;
  /** The worst over its conditions. Null without limits, or while a run is missing that could change it. */
  verdict: Outcome | null;
  /** `done` once all its conditions are measured. */
  status: RunStatus | "interrupted";
  headline?: ResultSummary["headline"];
  /** The runs that count, one for each set of conditions. */
  runs: { run: string; conditions: Conditions }[];
  /** How many earlier runs these replace. */
  repeats: number;
}

export interface Lot {
  lot: string;
  /** In the order in which they were first measured. */
  units: LotUnit[];
  /** The units that pass, over those that have a verdict or whose run failed. Null if none has a verdict. */
  yield: number | null;
  /** The rules that the units were judged by: one, unless the recipe was changed. */
  acceptance: Acceptance[];
  limits: LimitSpread[];
  /** Serial numbers that were listed, and have no run. */
  unmeasured: string[];
  simulated: boolean;
  /** What to know before relying on the figures. */
  notes: string[];
}

function grouped<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[][] {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOf(item), [...(groups.get(keyOf(item)) ?? []), item]);
  return [...groups.values()];
}

/** For each set of conditions the newest finished run, or failing that the newest. `runs` are the oldest first. */
export const runsThatCount = (runs: readonly RunRecord[]): RunRecord[] =>
  grouped(runs, ({ series }) => conditionsKey(series?.conditions)).map(
    (tries) => tries.findLast(({ status }) => status === "done") ?? tries[tries.length - 1],
  );

async function unitOf(store: Store, runs: readonly RunRecord[], conditions: number) {
  const counting = runsThatCount(runs);
  const serial = runs[0].tags.serial ?? null;
  const results: UnitResult[] = [];
  for (const { id, series } of counting.filter(({ status }) => status === "done")) {
    const result = (await store.getRun(id))?.result;
    if (result) results.push({ serial, run: id, conditions: series?.conditions ?? {}, result });
  }
  const outcomes = results.flatMap(({ result }) => result.verdict?.outcome ?? []);
  const whole = results.length === counting.length && counting.length >= conditions;
  const worst = outcomes.length > 0 ? worstOf(outcomes) : null;
  const verdict = whole || worst === "fail" ? worst : null;
  const unfinished = counting.find(({ status }) => status !== "done");
  const deciding =
    unfinished && !verdict ? undefined : results.find(({ result }) => (result.verdict?.outcome ?? null) === worst);
  const interrupted = unfinished && (await withLiveness(store, unfinished)).interrupted;
  const unit: LotUnit = {
    serial,
    run: deciding?.run ?? (unfinished ?? counting[0]).id,
    verdict,
    status: whole ? "done" : interrupted ? "interrupted" : (unfinished?.status ?? "stopped"),
    headline: deciding && summaryOf(deciding.result).headline,
    runs: counting.map(({ id, series }) => ({ run: id, conditions: series?.conditions ?? {} })),
    repeats: runs.length - counting.length,
  };
  return { unit, results, counting };
}

function notesOn(units: readonly LotUnit[], counting: readonly RunRecord[], results: readonly UnitResult[]): string[] {
  const differ = <Item>(items: readonly Item[], keyOf: (item: Item) => unknown) =>
    new Set(items.map((item) => JSON.stringify(keyOf(item)))).size > 1;
  const limitsOf = ({ result }: UnitResult) =>
    result.verdict?.limits.map(({ outcome: _, message: __, ...limit }) => limit);
  const open = units.filter(
    ({ verdict, status }) => verdict === null && status !== "done" && status !== "failed",
  ).length;
  return [
    ...(differ(counting, ({ simulated }) => simulated) ? ["Some of the units are simulated, and some measured."] : []),
    ...(differ(counting, ({ method }) => method) ? ["The units were measured with different methods."] : []),
    ...(differ(results, limitsOf) ? ["The units were judged against different limits."] : []),
    ...(units.some(({ status }) => status === "failed")
      ? ["A unit whose run ended in an error counts against the yield."]
      : []),
    ...(open > 0 ? [`${open} of ${units.length} units are not finished, and are not in the yield.`] : []),
    ...results
      .flatMap(({ result }) => (result.bias ? `The verdicts leave out the method's bias. ${result.bias}` : []))
      .slice(0, 1),
  ];
}

export async function lotOf(store: Store, lot: string): Promise<Lot> {
  const runs = (await store.listRuns({ tags: { lot } })).reverse();
  if (runs.length === 0)
    throw new InputError(
      `${store.location} has no run of the lot "${lot}". \`noisewave runs\` lists the runs with their tags.`,
    );
  const conditions = new Set(runs.map(({ series }) => conditionsKey(series?.conditions))).size;
  const each = [];
  // A new analysis of a run without a serial number is still that unit.
  const roots = new Map<string, string>();
  for (const { id, parent = id } of runs) roots.set(id, roots.get(parent) ?? parent);
  for (const ofUnit of grouped(runs, ({ id, tags }) =>
    tags.serial === undefined ? `run ${roots.get(id)}` : `unit ${tags.serial}`,
  ))
    each.push(await unitOf(store, ofUnit, conditions));
  const units = each.map(({ unit }) => unit);
  const results = each.flatMap((unit) => unit.results);
  const counting = each.flatMap((unit) => unit.counting);
  const judged = units.filter(({ verdict, status }) => verdict !== null || status === "failed");
  const measured = new Set(units.map(({ serial }) => serial));
  const listed = new Set(runs.flatMap(({ series }) => series?.plan?.serials ?? []));
  return {
    lot,
    units,
    yield: units.some(({ verdict }) => verdict)
      ? judged.filter(({ verdict }) => verdict === "pass").length / judged.length
      : null,
    acceptance: [
      ...new Set(results.flatMap(({ result: { verdict } }) => (verdict ? (verdict.acceptance ?? "guard-band") : []))),
    ],
    limits: spreadsOf(results),
    unmeasured: [...listed].filter((serial) => !measured.has(serial)),
    simulated: counting.some(({ simulated }) => simulated),
    notes: notesOn(units, counting, results),
  };
}
