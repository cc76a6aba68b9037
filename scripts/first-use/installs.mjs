import assert from "node:assert/strict";
import { copyFileSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { ROOT } from "../packing/tools.mjs";
import { tryBrokenPlugins } from "./broken-plugins.mjs";
import {
  installExamples,
  testExamples,
  tryExampleDriver,
  tryExampleMethod,
  tryExampleTwin,
  tryNewPlugin,
} from "./plugins.mjs";
import { node, npm, step, write } from "./processes.mjs";
import { assertNoiseFigure, Project } from "./project.mjs";

/** The coupler-free method's, on the default amplifier. */
const KNOWN_BIAS_DB = 0.07;

async function tryExample(project) {
  const { stdout } = await npm(["exec", "--offline", "--no", "--", "noisewave", "--version"], project.folder);
  assert.match(stdout, /^\d+\.\d+\.\d+/);
  copyFileSync(join(ROOT, "examples", "coupler-free.yaml"), join(project.folder, "example.yaml"));
  const run = await project.json(["run", "example.yaml", "--bench", "virtual"]);
  assertNoiseFigure(run, "uhf-high-cmrr", KNOWN_BIAS_DB);
  return run.run;
}

async function tryConsole(project, run) {
  const { child, output, ended } = project.start(["console", "--port", "0"]);
  const printed = () => /http:\/\/127\.0\.0\.1:\d+\/\?token=\w+/.exec(output.stdout + output.stderr)?.[0];
  try {
    while (!printed()) await Promise.race([setTimeout(50), ended.then(() => assert.fail("The console ended"))]);
    const { origin, search } = new URL(printed());
    const ask = async (path, options) => {
      const response = await fetch(origin + path + search, options);
      assert.equal(response.status, 200, path);
      return response.text();
    };
    const assets = [...(await ask("/")).matchAll(/(?:src|href)="(\/[^"?]+)/g)];
    assert.ok(assets.length > 0, "The page loads nothing");
    for (const [, path] of assets) assert.ok((await ask(path)).length > 1000, `${path} is nearly empty`);
    assert.ok((await ask("/api/runs")).includes(run), "The console does not list the run");
    await ask("/api/quit", { method: "POST" });
    await ended;
  } finally {
    ended.catch(() => {});
    child.kill();
  }
}

/** Runs the first script of docs/library.md. */
async function tryLibrary(project) {
  const [, script] = /```js\n(.*?)```/s.exec(readFileSync(join(ROOT, "docs", "library.md"), "utf8"));
  write(project.folder, { "script.mjs": script.replace("@noisewave/runner", project.name) });
  assert.match((await node(["script.mjs"], project.folder)).stdout, /^partial.*^complete.*^4\.\d\d dB ± 0\.\d\d/ms);
}

async function tryBasics(project, source) {
  await step(`${source}: the example and the console`, async () => tryConsole(project, await tryExample(project)));
  await step(`${source}: init, doctor and the library`, async () => {
    await project.noisewave(["init"]);
    assert.ok((await project.json(["run", "recipes/coupler-free.yaml", "--bench", "virtual.yaml"])).complete);
    assert.ok((await project.json(["doctor", "virtual.yaml"])).ok);
    await tryLibrary(project);
  });
}

export async function tryFromTarballs(folder, tarballs) {
  const project = new Project(folder, "@noisewave/runner");
  await step("tarballs: npm install", () => project.install(...Object.values(tarballs)));
  await tryBasics(project, "tarballs");
  await step("tarballs: init plugin instrument", () => tryNewPlugin(project, "instrument"));
  await step("tarballs: init plugin method", () => tryNewPlugin(project, "method"));
  await step("tarballs: the example plugins pass their suites", () =>
    installExamples(project).then(() => testExamples(project)),
  );
  await step("tarballs: the example driver", () => tryExampleDriver(project));
  await step("tarballs: the example method", () => tryExampleMethod(project));
  await step("tarballs: the example with a simulated twin", () => tryExampleTwin(project));
  await step("tarballs: broken plugins break no other", () => tryBrokenPlugins(project));
}

/** The git package carries its own core, so the plugins beside it run on a second copy. */
export async function tryFromGit(folder, tarballs) {
  const project = new Project(folder, "noisewave");
  await step("git: npm install", () => project.install(`git+${pathToFileURL(ROOT).href.replace(/\/$/, "")}`));
  await tryBasics(project, "git");
  await step("git: init plugin method", () => tryNewPlugin(project, "method"));
  await step("git: the example method, on a second copy of core", async () => {
    await installExamples(project, ...["core", "rf", "scpi"].map((name) => tarballs[`@noisewave/${name}`]));
    await tryExampleMethod(project);
  });
}
