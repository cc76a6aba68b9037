// Does what a new user and a plugin author do, from nothing, in a temporary folder: installs the packed packages and the
// repository's last commit with npm, and tries the command, the console, the library and other people's plugins.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { tryFromGit, tryFromTarballs } from "./first-use/installs.mjs";
import { guardRegistry, step } from "./first-use/processes.mjs";
import { packAll } from "./packing/packages.mjs";
import { ENVIRONMENT, ROOT } from "./packing/tools.mjs";

const folder = realpathSync(mkdtempSync(join(tmpdir(), "noisewave-first-use-")));
// The git install builds a clone of its own, which can take what is unchanged from this one's cache.
ENVIRONMENT.TURBO_CACHE_DIR = join(ROOT, ".turbo", "cache");
const registry = await guardRegistry();
try {
  const tarballs = await step("build and pack", async () => packAll(join(folder, "tarballs")));
  // It needs the workspace installed, which packing has seen to.
  const { lintTarballs } = await import("./first-use/lint-tarballs.mjs");
  const outcomes = await Promise.allSettled([
    tryFromGit(join(folder, "from git"), tarballs),
    tryFromTarballs(join(folder, "from tarballs"), tarballs).then(() =>
      step("publint, attw and each package's contents", () => lintTarballs(tarballs)),
    ),
  ]);
  const failures = outcomes.filter(({ status }) => status === "rejected");
  if (failures.length > 0) throw new AggregateError(failures.map(({ reason }) => reason));
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
} catch (error) {
  for (const each of error.errors ?? [error]) console.error(each);
  console.error(`The trial's files are in ${folder}.`);
  process.exitCode = 1;
} finally {
  registry.close();
}
