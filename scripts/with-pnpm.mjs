// Installs the workspace with the pinned pnpm, then runs one of its scripts. Needs only Node and npm.
import { spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = fileURLToPath(new URL("..", import.meta.url));
const { packageManager } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
const npm = process.env.npm_execpath;
if (!npm) throw new Error("Start this through npm: `npm start` or `npm test`.");

function pnpm(...args) {
  const { status } = spawnSync(
    process.execPath,
    [npm, "exec", "--yes", `--package=${packageManager}`, "--", "pnpm", ...args],
    {
      cwd: root,
      stdio: "inherit",
      env: { ...process.env, TURBO_TELEMETRY_DISABLED: "1", TURBO_NO_UPDATE_NOTIFIER: "1" },
    },
  );
  if (status !== 0) process.exit(status ?? 1);
}

pnpm("install", "--frozen-lockfile", "--config.confirmModulesPurge=false");
pnpm("run", ...process.argv.slice(2));
