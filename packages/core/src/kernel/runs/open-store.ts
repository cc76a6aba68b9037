import { join, resolve } from "node:path";
import { InputError } from "@noisewave/rf";
import type { Store } from "../contracts/store.js";
import type { Scope } from "../plugins/scope.js";
import { suggest } from "../recipes/suggest.js";

export const DEFAULT_STORE = join(".noisewave", "runs.db");

/** Two letters or more, so that a Windows drive is a path. */
const schemeOf = (location: string): string | undefined => /^([a-z][a-z0-9+.-]+):/i.exec(location)?.[1].toLowerCase();

/** A URL may hold a password, so no message repeats it. */
export async function openStore(location: string, cwd: string, scope: Scope): Promise<Store> {
  const scheme = schemeOf(location);
  if (!scheme && /:[^/\\]*@/.test(location))
    throw new InputError(
      "The store's location looks like a URL without its scheme. Write it as postgres://user@host/database.",
    );
  const provider = await scope.find("stores", scheme ?? "file");
  if (provider) return provider.open(scheme ? location : resolve(cwd, location));
  throw new InputError(
    `No plugin opens stores of the kind "${scheme ?? "file"}". ${scope.whyMissing() ?? suggest(scheme ?? "file", await scope.names("stores"))}`,
  );
}

/** Where a provided bench keeps what outlives a run: beside a store that is a file, else in the project. */
export const stateDirectoryFor = (location: string, cwd: string): string =>
  `${resolve(cwd, schemeOf(location) ? DEFAULT_STORE : location)}-bench`;
