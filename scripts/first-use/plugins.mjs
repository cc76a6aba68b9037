import assert from "node:assert/strict";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { ROOT } from "../packing/tools.mjs";
import { node, npm, write } from "./processes.mjs";
import { assertNoiseFigure } from "./project.mjs";

const EXAMPLES = ["keysight-p-series", "analyzer-cold-source", "radiometer"];
const RECIPE = join("examples", "analyzer-cold-source", "recipe.yaml");

async function assertTestsPass(folder) {
  assert.match((await npm(["test"], folder)).stdout, /pass [1-9]/, `No test ran in ${folder}`);
}

/** The steps that `init plugin` prints, then those of the new package's README. */
export async function tryNewPlugin(project, kind) {
  const name = `my-${kind}`;
  const folder = join(project.folder, `noisewave-plugin-${name}`);
  await project.noisewave(["init", "plugin", kind, name]);
  await npm(["install"], folder);
  await assertTestsPass(folder);
  await project.install(folder);
  if (kind === "instrument") assert.ok((await project.json(["methods"])).drivers.some((each) => each.name === name));
  else
    assert.ok((await project.json(["run", join(folder, "recipe.yaml"), "--bench", "virtual"])).results.gainDb[0] > 10);
}

/** Packs copies of the examples, and installs the tarballs. */
export async function installExamples(project, ...others) {
  const folder = join(project.folder, "examples");
  cpSync(join(ROOT, "examples", "plugins"), folder, { recursive: true });
  const { stdout } = await npm(
    ["pack", ...EXAMPLES.map((name) => join(folder, name)), "--pack-destination", folder],
    folder,
  );
  await project.install(...others, ...stdout.match(/^\S+\.tgz/gm).map((file) => join(folder, file)));
}

export async function testExamples(project) {
  for (const name of EXAMPLES) await assertTestsPass(join(project.folder, "examples", name));
}

/** The simulated meter takes the place of the virtual bench's sensor. */
export async function tryExampleDriver(project) {
  const { fakeMeter } = await import(pathToFileURL(join(project.folder, "examples", EXAMPLES[0], "fake-meter.js")));
  const meter = await fakeMeter();
  try {
    const powerSensor = { driver: "keysight-p-series", ...meter.options };
    write(project.folder, { "keysight.json": { virtual: {}, instruments: { powerSensor } } });
    const { instruments } = await project.json(["doctor", "keysight.json"]);
    assert.equal(instruments.find(({ role }) => role === "powerSensor").snapshot.model, "N1911A");
    assert.ok(
      (await project.json(["run", "example.yaml", "--bench", "keysight.json", "--trace", "trace.jsonl"])).complete,
    );
    assert.match(readFileSync(join(project.folder, "trace.jsonl"), "utf8"), /"powerSensor".*"READ1\?"/);
  } finally {
    await meter.close();
  }
}

/** A role, a part, a twin and an influence that the installed packages know nothing of. */
export async function tryExampleTwin(project) {
  const run = await project.json(["run", join("examples", "radiometer", "recipe.yaml"), "--bench", "virtual"]);
  assertNoiseFigure(run, "uhf-two-port");
  assert.match((await project.noisewave(["budget", "last"])).stdout, /Radiometer's scale/);
}

const stopAfterCalibration = (library) => `import { openLab } from "${library}";
const lab = openLab();
const run = lab.run(${JSON.stringify(RECIPE)}, { bench: "virtual" });
run.events.subscribe((event) => event.type === "reading" && event.name === "analyzer" && run.stop());
await run.done.catch((error) => console.log(error.name));
await lab.close();
`;

/** What the method has without a line of its own: resuming, uncertainty, limits, plots and messages for bad input. */
export async function tryExampleMethod(project) {
  write(project.folder, { "stop.mjs": stopAfterCalibration(project.name) });
  assert.match((await node(["stop.mjs"], project.folder)).stdout, /^RunStopped/);
  const { stdout, stderr } = await project.noisewave(["resume", "--json", "--out", "resumed"]);
  assert.match(stderr, /Measure the amplifier's noise/);
  assert.doesNotMatch(stderr, /Calibrate the analyzer/, "It measured again what it had");
  const run = JSON.parse(stdout);
  assertNoiseFigure(run, "uhf-two-port");
  assert.ok(
    run.results.nfDbU95.every((width) => width > 0.05 && width < 0.5),
    `Intervals: ${run.results.nfDbU95}`,
  );
  assert.equal(run.verdict.outcome, "pass");
  const report = readFileSync(join(project.folder, "resumed", "report.html"), "utf8");
  assert.ok(/<svg[^>]*Noise figure/.test(report), "The report has no plot of the noise figure");

  const strict = await project.json(["reanalyze", "last", "--set", "limits=[{column: nfDb, max: 3}]"], 3);
  assert.equal(strict.verdict.outcome, "fail");

  const recipe = readFileSync(join(project.folder, RECIPE), "utf8");
  write(project.folder, {
    "damaged.yaml": `${recipe}data: { dut: damaged.s2p }\n`,
    "damaged.s2p": "# GHz S RI R 50\n1 2 x\n",
  });
  assert.match(
    (await project.noisewave(["run", "damaged.yaml", "--bench", "virtual"], 2)).stderr,
    /damaged\.s2p, line 2/,
  );
}
