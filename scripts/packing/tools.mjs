// Starts npm and the pinned pnpm without a shell, whichever of the two started this script.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync, realpathSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));

export const readJson = (...path) => JSON.parse(readFileSync(join(...path), "utf8"));

function findNpm() {
  const folders = [dirname(process.execPath), ...(process.env.PATH ?? "").split(delimiter)];
  const candidates = folders.flatMap((folder) => [
    join(folder, "npm"),
    join(folder, "node_modules", "npm", "bin", "npm-cli.js"),
  ]);
  const found = [process.env.npm_execpath, ...candidates].find(
    (path) => path && existsSync(path) && basename(realpathSync(path)) === "npm-cli.js",
  );
  if (!found) throw new Error("npm is not on the PATH. It comes with Node.js.");
  return realpathSync(found);
}

export const NPM = findNpm();

/** What describes the outer npm command, and would misdirect an inner one. The registry and proxy settings stay. */
const OUTER_COMMAND =
  /^(npm_(package|lifecycle|command|execpath).*|npm_config_(global|location|(local_|global_)?prefix|force|omit|include|production|save.*|package(_lock.*)?|call|dry_run|user_agent|install_.*)|node_env|node_test_context)$/i;

export const ENVIRONMENT = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !OUTER_COMMAND.test(name))),
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_update_notifier: "false",
  TURBO_TELEMETRY_DISABLED: "1",
  TURBO_NO_UPDATE_NOTIFIER: "1",
};

export class CommandFailed extends Error {
  constructor(args, status) {
    super(`\`${args.join(" ")}\` failed`);
    this.status = status ?? 1;
  }
}

/** With `quiet`, its output is shown only if it fails. */
export function npm(args, { cwd = ROOT, quiet = false } = {}) {
  const stdio = ["inherit", quiet ? "pipe" : "inherit", "inherit"];
  const { status, stdout } = spawnSync(process.execPath, [NPM, ...args], { cwd, stdio, env: ENVIRONMENT });
  if (status === 0) return;
  process.stderr.write(stdout ?? "");
  throw new CommandFailed(["npm", ...args], status);
}

export const pnpm = (args, options) =>
  npm(["exec", "--yes", `--package=${readJson(ROOT, "package.json").packageManager}`, "--", "pnpm", ...args], options);

export const installWorkspace = () => pnpm(["install", "--frozen-lockfile", "--config.confirmModulesPurge=false"]);
