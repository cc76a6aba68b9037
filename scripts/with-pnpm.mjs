// Installs the workspace with the pinned pnpm, then runs one of its scripts. Needs only Node and npm.
import { CommandFailed, installWorkspace, pnpm } from "./packing/tools.mjs";

try {
  installWorkspace();
  pnpm(["run", ...process.argv.slice(2)]);
} catch (error) {
  if (!(error instanceof CommandFailed)) throw error;
  process.exitCode = error.status;
}
