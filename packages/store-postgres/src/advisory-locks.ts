import { createHash, randomUUID } from "node:crypto";
import { GATE } from "./format.js";
import type { Link } from "./link.js";
import { asciiJson } from "./stored-text.js";

export interface Claim {
  token: string;
  keys: readonly string[];
  /** Set once another holder has had one of the keys. */
  lost?: { key: string; holder: string };
}

const idOf = (key: string): string => String(createHash("sha256").update(key, "utf16le").digest().readBigInt64BE());

/** One taker at a time, so that nobody meets a half-taken set of keys or a key whose holder is not written yet. */
async function behindGate<T>(link: Link, work: () => Promise<T>): Promise<T> {
  await link.column(`SELECT pg_advisory_lock(${GATE}, 2)`);
  try {
    return await work();
  } finally {
    if (link.alive) await link.column(`SELECT pg_advisory_unlock(${GATE}, 2)`);
  }
}

const tryLock = async (link: Link, key: string): Promise<boolean> =>
  (await link.column<boolean>("SELECT pg_try_advisory_lock($1)", idOf(key)))[0];

async function unlock(link: Link, keys: readonly string[]): Promise<void> {
  await link.column("SELECT pg_advisory_unlock(id) FROM unnest($1::bigint[]) AS id", keys.map(idOf));
}

async function lastHolder(link: Link, key: string): Promise<{ token?: string; holder: string }> {
  const [row] = await link.column<string[]>(
    "SELECT ARRAY[claim::text, holder] FROM noisewave.lock_holders WHERE id = $1",
    idOf(key),
  );
  return row ? { token: row[0], holder: JSON.parse(row[1]) } : { holder: "another process" };
}

/**
 * The locks of one session. The server's advisory locks exclude, and end with the connection. The table `lock_holders`
 * only says who took each key last, which names the holder and shows whether anyone came between two connections.
 */
export class AdvisoryLocks {
  readonly #claims = new Set<Claim>();

  get holding(): boolean {
    return this.#live().length > 0;
  }

  async take(link: Link, wanted: readonly string[], holder: string): Promise<Claim> {
    const claim = { token: randomUUID(), keys: [...new Set(wanted)] };
    await behindGate(link, async () => {
      const taken: string[] = [];
      try {
        for (const key of claim.keys) {
          // The server would grant a session its own lock twice.
          if (this.#live().some(({ keys }) => keys.includes(key)) || !(await tryLock(link, key))) {
            const other = await lastHolder(link, key);
            throw new Error(`${key} is in use by ${other.holder}. Wait for that to end, or stop it.`);
          }
          taken.push(key);
        }
        await link.column(
          `INSERT INTO noisewave.lock_holders SELECT unnest($1::bigint[]), $2, $3
           ON CONFLICT (id) DO UPDATE SET claim = excluded.claim, holder = excluded.holder`,
          ...[taken.map(idOf), claim.token, asciiJson(holder)],
        );
      } catch (error) {
        if (link.alive) await unlock(link, taken);
        throw error;
      }
    });
    this.#claims.add(claim);
    return claim;
  }

  async release(link: Link | undefined, claim: Claim): Promise<void> {
    if (this.#claims.delete(claim) && link) await unlock(link, claim.keys);
  }

  /** On a new connection. A claim that lost one key keeps its others, while its holder makes those instruments safe. */
  async takeAgain(link: Link): Promise<void> {
    if (!this.holding) return;
    await behindGate(link, async () => {
      for (const claim of this.#claims) {
        const kept: string[] = [];
        for (const key of claim.keys) {
          const { token, holder } = await lastHolder(link, key);
          if (token === claim.token && (await tryLock(link, key))) kept.push(key);
          else claim.lost ??= { key, holder };
        }
        claim.keys = kept;
      }
    });
  }

  /** What was measured while another holder had the instrument cannot be trusted. */
  refuseIfLost(location: string): void {
    for (const { lost } of this.#claims) {
      if (!lost) continue;
      throw new Error(
        `While the store ${location} was out of reach, ${lost.key} was taken by ${lost.holder}, so this run stores ` +
          "no more. What was stored before is kept. Resume the run when the other has ended.",
      );
    }
  }

  #live(): Claim[] {
    return [...this.#claims].filter(({ keys }) => keys.length > 0);
  }
}
