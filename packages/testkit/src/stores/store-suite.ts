import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { Store, StoreProvider } from "@noisewave/core";
import type { Suite } from "../suite.js";
import { listChecks } from "./list-checks.js";
import { lockChecks } from "./lock-checks.js";
import type { StoreCheck } from "./store-check.js";
import { writeChecks } from "./write-checks.js";

export interface StoreSuiteOptions {
  /**
   * Gives each check a location with no store in it. `folder` is new and empty, and is deleted after the check.
   * Default: a path in that folder.
   */
  location?(folder: string): string | Promise<string>;
}

async function runCheck(check: StoreCheck, provider: StoreProvider, options: StoreSuiteOptions): Promise<void> {
  const folder = await mkdtemp(join(tmpdir(), "noisewave-store-"));
  const handles: Store[] = [];
  try {
    const location = (await options.location?.(folder)) ?? join(folder, "store");
    const open = async () => {
      const store = await provider.open(location);
      handles.push(store);
      return store;
    };
    await check(await open(), open);
  } finally {
    // A check may have closed a handle already, and a failure here must not hide the check's own.
    await Promise.allSettled(handles.map(async (store) => store.close()));
    await rm(folder, { recursive: true, force: true }).catch(() => {});
  }
}

/** What noisewave expects of a store, as far as one process can show it. */
export function storeSuite(provider: StoreProvider, options: StoreSuiteOptions = {}): Suite {
  return Object.entries({ ...writeChecks, ...listChecks, ...lockChecks }).map(([name, check]) => ({
    name,
    run: () => runCheck(check, provider, options),
  }));
}
