// Helpers for tests that go through the whole product: in this process, or as the command.
import { spawn } from "node:child_process";
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { Lab, runJson } from "@noisewave/core";
import { expect, onTestFinished } from "vitest";

export const repository = (...parts) => join(fileURLToPath(new URL("..", import.meta.url)), ...parts);

const manifestOf = (name) => JSON.parse(readFileSync(repository("packages", name, "package.json"), "utf8"));

const BUILT_IN = await Promise.all(
  readdirSync(repository("packages"))
    .filter((name) => name !== "store-postgres" && manifestOf(name).keywords?.includes("noisewave-plugin"))
    .map(async (name) => (await import(repository("packages", name, "dist", "index.js"))).default),
);

/** A folder that lasts for one test, with these files in it. */
export function scratchFolder(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "noisewave-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  for (const [name, contents] of Object.entries(files)) writeFileSync(join(folder, name), contents);
  return folder;
}

/** A lab with the built-in plugins and a store of its own, for one test. */
export function testLab({ cwd = scratchFolder(), plugins = [], ...options } = {}) {
  const lab = new Lab({ cwd, plugins: [...BUILT_IN, ...plugins], projects: [], ...options });
  onTestFinished(() => lab.close());
  return lab;
}

/** Runs a recipe (a path or an object), and gives what `--json` prints. */
export const measure = async (lab, recipe, bench = undefined) => runJson(await lab.run(recipe, { bench }).done);

export const codesOf = ({ warnings }) => warnings.map(({ code }) => code);

/** Runs a folder of reference/cases, and compares it with ngspice's answer within the case's own tolerances. */
export async function expectReferenceCase(name) {
  const { results, tolerance } = JSON.parse(
    readFileSync(repository("reference", "cases", name, "expected.json"), "utf8"),
  );
  const got = await measure(testLab(), repository("reference", "cases", name, "recipe.yaml"));
  for (const [column, allowed] of Object.entries({ frequencyHz: 0.5, ...tolerance })) {
    expect(got.results[column], column).toHaveLength(results[column].length);
    expect(got.results[column].every(Number.isFinite), column).toBe(true);
    expect(
      Math.max(...results[column].map((x, p) => Math.abs(x - got.results[column][p]))),
      column,
    ).toBeLessThanOrEqual(allowed);
  }
  return got;
}

/** A column of ngspice's figures for a reference amplifier, at frequencies that it has. */
export function truthOf(amplifier, column, frequencyHz) {
  const [head, ...rows] = readFileSync(repository("reference", "amplifiers", `${amplifier}.truth.csv`), "utf8")
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  return frequencyHz.map((hertz) => Number(rows.find((row) => Math.abs(row[0] - hertz) < 1)[head.indexOf(column)]));
}

/** Each point of a result's column less the truth. A null point is NaN, which fails any bound. */
export const errorsOf = ({ results }, amplifier, column = "nfDb") =>
  truthOf(amplifier, column, results.frequencyHz).map((truth, p) => (results[column][p] ?? Number.NaN) - truth);

export const mean = (values) => values.reduce((sum, x) => sum + x, 0) / values.length;
export const rms = (values) => Math.sqrt(mean(values.map((x) => x * x)));

/** Starts the built command. `ended` gives its status and output, and `waitFor` resolves once its output matches. */
export function startCommand(args, { cwd, input, env } = {}) {
  const child = spawn(process.execPath, [repository("apps", "runner", "bin", "noisewave.js"), ...args], {
    cwd,
    env: { ...process.env, NOISEWAVE_STORE: "", ...env },
  });
  onTestFinished(() => void child.kill("SIGKILL"));
  const output = { stdout: "", stderr: "" };
  for (const stream of ["stdout", "stderr"]) {
    child[stream].setEncoding("utf8").on("data", (text) => {
      output[stream] += text;
    });
  }
  child.stdin.on("error", () => {});
  if (input !== null) child.stdin.end(input);
  const ended = new Promise((resolve) => child.on("close", (status, signal) => resolve({ status, signal, ...output })));
  const waitFor = (pattern) =>
    new Promise((resolve, reject) => {
      const look = () => {
        const match = pattern.exec(output.stdout + output.stderr);
        if (match) resolve(match);
      };
      child.stdout.on("data", look);
      child.stderr.on("data", look);
      look();
      ended.then(() => reject(new Error(`The command ended without printing ${pattern}:\n${output.stderr}`)));
    });
  return { child, ended, waitFor };
}

export const command = (args, options) => startCommand(args, options).ended;
