import type { Store } from "@noisewave/core";
import { parseAddress } from "./address.js";
import { AdvisoryLocks } from "./advisory-locks.js";
import { checkFormat, migrate } from "./format.js";
import type { Link } from "./link.js";
import * as tables from "./run-tables.js";
import { Session } from "./session.js";

const WATCH_MS = 500;

/** Takes the locks again as soon as the server is back, since the next write may be a long sweep away. */
function watchLocks(session: Session, locks: AdvisoryLocks): NodeJS.Timeout {
  let trying = false;
  return setInterval(async () => {
    if (trying || session.connected || !locks.holding) return;
    trying = true;
    // A failure is for the next write to report.
    await session.run(async () => {}, 0).catch(() => {});
    trying = false;
  }, WATCH_MS).unref();
}

export async function openStore(url: string): Promise<Store> {
  const address = parseAddress(url);
  const locks = new AdvisoryLocks();
  const session = new Session(address, (link) => locks.takeAgain(link));
  try {
    await session.run(migrate);
  } catch (error) {
    await session.close();
    throw error;
  }
  const watch = watchLocks(session, locks);

  const transaction = <T>(mode: "read" | "write", work: (link: Link) => Promise<T>) =>
    session.run((link) =>
      link.transaction(mode, async () => {
        if (mode === "write") locks.refuseIfLost(address.location);
        await checkFormat(link);
        return work(link);
      }),
    );

  return {
    location: address.location,
    addRun: (bundle) => transaction("write", (link) => tables.addRun(link, bundle)),
    updateRun: (run) => transaction("write", (link) => tables.updateRun(link, run)),
    addReading: (runId, reading) => transaction("write", (link) => tables.addReading(link, runId, reading)),
    putResult: (runId, result) => transaction("write", (link) => tables.putResult(link, runId, result)),
    getRun: (runId) => transaction("read", (link) => tables.getRun(link, runId)),
    listRuns: (filter = {}) => transaction("read", (link) => tables.listRuns(link, filter)),
    async lock(keys, holder) {
      const claim = await session.run(async (link) => {
        await checkFormat(link);
        return locks.take(link, keys, holder);
      });
      return { release: () => session.tidy((link) => locks.release(link, claim)) };
    },
    close() {
      clearInterval(watch);
      return session.close();
    },
  };
}
