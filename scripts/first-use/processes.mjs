import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { dirname, join } from "node:path";
import { ENVIRONMENT, NPM } from "../packing/tools.mjs";

const LONGEST_MS = 15 * 60_000;

export async function step(title, work) {
  const start = performance.now();
  const value = await work().catch((error) => {
    console.log(`FAILED  ${title}`);
    throw error;
  });
  console.log(`ok      ${title} (${((performance.now() - start) / 1000).toFixed(0)} s)`);
  return value;
}

/** Sends npm's requests for `@noisewave/*` to a server on loopback that has nothing, so only the tarballs can serve. */
export async function guardRegistry() {
  const server = createServer((_, response) => response.writeHead(404).end());
  await once(server.listen(0, "127.0.0.1"), "listening");
  ENVIRONMENT["npm_config_@noisewave:registry"] = `http://127.0.0.1:${server.address().port}/`;
  return { close: () => server.close().closeAllConnections() };
}

/** Starts Node. `output` grows as it prints, and `ended` gives it once the exit status is the expected one. */
export function startNode(args, cwd, expected = 0) {
  const env = { ...ENVIRONMENT, NOISEWAVE_STORE: "", npm_config_prefer_offline: "true" };
  const child = spawn(process.execPath, args, { cwd, env, stdio: ["ignore", "pipe", "pipe"], timeout: LONGEST_MS });
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  const ended = once(child, "close").then(([status]) => {
    const said = `${output.stdout.slice(-4000)}${output.stderr.slice(-4000)}`;
    assert.ok(status === expected, `${args.join(" ")} in ${cwd} ended with ${status}, not ${expected}:\n${said}`);
    return output;
  });
  return { child, output, ended };
}

export const node = (args, cwd, expected) => startNode(args, cwd, expected).ended;
export const npm = (args, cwd) => node([NPM, ...args], cwd);

export function write(folder, files) {
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), typeof contents === "string" ? contents : JSON.stringify(contents));
  }
}
