import { createHash } from "node:crypto";
import {
  decodeStored,
  InputError,
  type Result,
  type RunBundle,
  type RunFilter,
  type RunRecord,
  type StoredReading,
} from "@noisewave/core";
import type { Link } from "./link.js";
import { asciiJson, asciiText } from "./stored-text.js";

// The store's queries. The caller wraps each in a transaction, and may repeat it after a commit that went unanswered.

const tagsJson = (tags: Record<string, string>): string =>
  JSON.stringify(Object.fromEntries(Object.entries(tags).map((tag) => tag.map(asciiText))));

/** id, method, created_ms, tags and record. */
const columnsOf = (run: RunRecord) => [
  asciiText(run.id),
  asciiText(run.method),
  Date.parse(run.createdAt) || 0,
  tagsJson(run.tags),
  asciiJson(run),
];

function digestOf(bundle: RunBundle): string {
  const hash = createHash("sha256");
  for (const item of [bundle.run, bundle.result ?? null, ...bundle.readings]) hash.update(asciiJson(item));
  return hash.digest("hex");
}

const decoded = async <T>(link: Link, sql: string, ...values: unknown[]): Promise<T[]> =>
  (await link.column(sql, ...values)).map((text) => decodeStored<T>(text));

const findRun = async (link: Link, runId: string): Promise<string | undefined> =>
  (await link.column("SELECT sequence FROM noisewave.runs WHERE id = $1", asciiText(runId)))[0];

async function requireRun(link: Link, runId: string): Promise<string> {
  const sequence = await findRun(link, runId);
  if (sequence === undefined) throw new InputError(`The store ${link.address.location} has no run ${runId}.`);
  return sequence;
}

async function insertReading(link: Link, sequence: string, reading: StoredReading): Promise<void> {
  await link.column(
    "INSERT INTO noisewave.readings (run, name, part, body) VALUES ($1, $2, $3, $4) ON CONFLICT DO NOTHING",
    ...[sequence, asciiText(reading.name), reading.part, asciiJson(reading)],
  );
}

export async function addRun(link: Link, bundle: RunBundle): Promise<void> {
  const { id } = bundle.run;
  const digest = digestOf(bundle);
  const [sequence] = await link.column(
    `INSERT INTO noisewave.runs (id, method, created_ms, tags, record, added_digest) VALUES ($1, $2, $3, $4, $5, $6)
     ON CONFLICT (id) DO NOTHING RETURNING sequence`,
    ...[...columnsOf(bundle.run), digest],
  );
  if (sequence === undefined) {
    const [added] = await link.column("SELECT added_digest FROM noisewave.runs WHERE id = $1", asciiText(id));
    if (digest === added || digest === digestOf((await getRun(link, id)) as RunBundle)) return;
    throw new InputError(`The store ${link.address.location} already has a different run ${id}. Use another store.`);
  }
  for (const reading of bundle.readings) await insertReading(link, sequence, reading);
  if (bundle.result) await putResult(link, id, bundle.result);
}

export async function updateRun(link: Link, run: RunRecord): Promise<void> {
  await requireRun(link, run.id);
  await link.column(
    "UPDATE noisewave.runs SET method = $2, created_ms = $3, tags = $4, record = $5 WHERE id = $1",
    ...columnsOf(run),
  );
}

export async function addReading(link: Link, runId: string, reading: StoredReading): Promise<void> {
  await insertReading(link, await requireRun(link, runId), reading);
}

export async function putResult(link: Link, runId: string, result: Result): Promise<void> {
  await link.column(
    "INSERT INTO noisewave.results (run, body) VALUES ($1, $2) ON CONFLICT (run) DO UPDATE SET body = excluded.body",
    ...[await requireRun(link, runId), asciiJson(result)],
  );
}

export async function getRun(link: Link, runId: string): Promise<RunBundle | undefined> {
  const sequence = await findRun(link, runId);
  if (sequence === undefined) return undefined;
  const select = <T>(sql: string) => decoded<T>(link, sql, sequence);
  const [run] = await select<RunRecord>("SELECT record FROM noisewave.runs WHERE sequence = $1");
  const readings = await select<StoredReading>("SELECT body FROM noisewave.readings WHERE run = $1 ORDER BY sequence");
  const [result] = await select<Result>("SELECT body FROM noisewave.results WHERE run = $1");
  return result ? { run, readings, result } : { run, readings };
}

export function listRuns(link: Link, { method, tags, idPrefix, limit }: RunFilter): Promise<RunRecord[]> {
  return decoded(
    link,
    `SELECT record FROM noisewave.runs
     WHERE ($1::text IS NULL OR method = $1) AND ($2::jsonb IS NULL OR tags @> $2) AND starts_with(id, $3)
     ORDER BY created_ms DESC, sequence DESC LIMIT $4`,
    method === undefined ? null : asciiText(method),
    tags ? tagsJson(tags) : null,
    asciiText(idPrefix ?? ""),
    Number.isSafeInteger(limit) ? limit : null,
  );
}
