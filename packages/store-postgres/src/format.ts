import { InputError } from "@noisewave/core";
import type { Link } from "./link.js";

/** Entry n takes a store from format n to n + 1. Append only: released entries never change. */
const MIGRATIONS = [
  `CREATE TABLE noisewave.format (version integer NOT NULL);
   INSERT INTO noisewave.format VALUES (0);
   CREATE TABLE noisewave.runs (
     sequence bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
     id text COLLATE "C" NOT NULL UNIQUE,
     method text NOT NULL,
     created_ms bigint NOT NULL,
     tags jsonb NOT NULL,
     added_digest text NOT NULL,
     record text NOT NULL
   );
   CREATE INDEX ON noisewave.runs (created_ms, sequence);
   CREATE INDEX ON noisewave.runs USING gin (tags jsonb_path_ops);
   CREATE TABLE noisewave.readings (
     sequence bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
     run bigint NOT NULL REFERENCES noisewave.runs,
     name text COLLATE "C" NOT NULL,
     part integer NOT NULL,
     body text NOT NULL,
     UNIQUE (run, name, part)
   );
   CREATE TABLE noisewave.results (run bigint PRIMARY KEY REFERENCES noisewave.runs, body text NOT NULL);
   CREATE TABLE noisewave.lock_holders (id bigint PRIMARY KEY, claim uuid NOT NULL, holder text NOT NULL);`,
];

const FORMAT = MIGRATIONS.length;

/** "NWAV". Advisory locks with two keys never collide with those with one, which instruments use. */
export const GATE = 0x4e574156;

/** Also for every transaction: a later release may migrate the store while this one has it open. */
export async function checkFormat(link: Link): Promise<number> {
  const [format] = await link.column<number>("SELECT version FROM noisewave.format");
  if (format > FORMAT) {
    throw new InputError(
      `${link.address.location} is a store of format ${format}, newer than this noisewave's format ${FORMAT}, ` +
        "and was left untouched. Update noisewave, or give --store another database.",
    );
  }
  return format;
}

/** 0 for a schema that is missing or empty. */
async function findFormat(link: Link): Promise<number> {
  const tables = await link.column(
    "SELECT relname FROM pg_class JOIN pg_namespace n ON n.oid = relnamespace WHERE nspname = 'noisewave'",
  );
  if (tables.length === 0) return 0;
  const format = tables.includes("format") ? await checkFormat(link) : 0;
  if (format >= 1) return format;
  throw new InputError(
    `The schema noisewave of ${link.address.location} is not a noisewave store, and was left untouched. ` +
      "Give --store another database.",
  );
}

/** Creates or upgrades the tables, in one transaction. A store that is up to date is only read. */
export async function migrate(link: Link): Promise<void> {
  if ((await findFormat(link)) === FORMAT) return;
  await link.transaction("write", async () => {
    await link.column(`SELECT pg_advisory_xact_lock(${GATE}, 1)`);
    // Another process may have been first.
    const format = await findFormat(link);
    if (format === FORMAT) return;
    // IF NOT EXISTS would need the right to create schemas even when an administrator has made this one.
    const schemas = await link.column("SELECT nspname FROM pg_namespace WHERE nspname = 'noisewave'");
    if (schemas.length === 0) await link.column("CREATE SCHEMA noisewave");
    // Waits for the transactions of older releases, which all read this table first.
    if (format > 0) await link.column("LOCK TABLE noisewave.format");
    for (const step of MIGRATIONS.slice(format)) await link.column(step);
    await link.column("UPDATE noisewave.format SET version = $1", FORMAT);
  });
}
