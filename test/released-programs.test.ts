// fixtures/data/release-0.1.0 keeps that release's example plugins, documented scripts and exported names. Never change them.
import { execFile } from "node:child_process";
import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { repository, scratchFolder, truthOf } from "./lab.support.js";

const RELEASE = repository("test", "fixtures", "data", "release-0.1.0");
const EXPORTS = JSON.parse(readFileSync(join(RELEASE, "exports.json"), "utf8"));

/** A copy of the release's programs, in a project that has today's build installed. */
function project() {
  const cwd = scratchFolder({ "package.json": '{ "type": "module" }' });
  cpSync(RELEASE, cwd, { recursive: true });
  mkdirSync(join(cwd, "node_modules", "@noisewave"), { recursive: true });
  for (const name of Object.keys(EXPORTS)) {
    const folder = [repository("packages", name), repository("apps", name)].find(existsSync);
    symlinkSync(folder, join(cwd, "node_modules", "@noisewave", name), "junction");
  }
  const read = (script) => readFileSync(join(cwd, "scripts", script), "utf8");
  const node = (...args) =>
    promisify(execFile)(process.execPath, args, { cwd }).then(
      ({ stdout }) => stdout,
      ({ stdout, stderr }) => expect.fail(stdout + stderr),
    );
  return { cwd, read, node };
}

test("they compile, and every name is still exported", async () => {
  const { cwd, node } = project();
  const imports = Object.entries(EXPORTS).map(([name, names], n) => {
    const each = names.split(" ").map((exported) => `${exported} as _${n}${exported}`);
    return `export type { ${each.join(", ")} } from "@noisewave/${name}";`;
  });
  writeFileSync(join(cwd, "names.ts"), imports.join("\n"));
  const compilerOptions = {
    ...{ module: "nodenext", strict: false, checkJs: true, noEmit: true, skipLibCheck: true },
    ...{ types: ["node"], typeRoots: [repository("node_modules", "@types")] },
  };
  // The operator's script goes on from the library's, so it does not compile alone.
  const include = ["names.ts", "scripts", "plugins/*/index.js"];
  writeFileSync(
    join(cwd, "tsconfig.json"),
    JSON.stringify({ compilerOptions, include, exclude: ["scripts/operator.js"] }),
  );
  expect(await node(repository("node_modules", "typescript", "bin", "tsc"))).toBe("");
});

test.each(readdirSync(join(RELEASE, "plugins")))("the example plugin %s passes its suite", async (name) => {
  const report = await project().node("--test", "--test-reporter=tap", join("plugins", name, "index.test.js"));
  expect(report).toMatch(/^# pass [1-9]/m);
});

test("the scripts run", async () => {
  const { cwd, read, node } = project();
  const [, nfDb] = /^partial[\s\S]*^complete[\s\S]*^(\S+) dB ± 0\.\d\d$/m.exec(await node("scripts/library.js"));
  // ngspice's figure, plus the method's bias.
  expect(nfDb - truthOf("uhf-high-cmrr", "nfDb", [1e8])[0]).toBeCloseTo(0.07, 1);
  expect(await node("scripts/store.js")).toBe("[]\n");
  expect(await node("scripts/bench.js")).toMatch(/^TCPIP::127.0.0.1::hislip0,\d+::INSTR true/);
  expect(
    await node("-e", 'import("./scripts/driver.js").then((m) => console.log(m.default.instruments[0].name))'),
  ).toBe("acme-meter\n");

  // As its user would, quit the console from the page.
  const quit = `const print = console.log;
    console.log = (url) => {
      const { origin, hash, search } = new URL(url);
      print(origin);
      const headers = { Authorization: "Bearer " + (hash + search).split("=")[1], Origin: origin };
      fetch(origin + "/api/quit", { method: "POST", headers }).then(({ status }) => print(status));
    };`;
  writeFileSync(join(cwd, "serve.js"), `${quit}\n${read("console.js")}\nprint(html.slice(0, 15));`);
  expect(await node("serve.js")).toMatch(/^http:\/\/127.0.0.1[\s\S]*<!doctype html>/);

  mkdirSync(join(cwd, "recipes"));
  writeFileSync(
    join(cwd, "recipes", "coupler-free.yaml"),
    "{ method: coupler-free, sweep: [100 MHz], ambient: 296.5 K }",
  );
  writeFileSync(join(cwd, "bench.yaml"), "virtual: {}");
  const enter = 'const keys = setInterval(() => terminal.write("\\n"), 20);';
  const start = `import { openLab } from "@noisewave/runner";\nconst lab = openLab();\n${enter}`;
  const end = "clearInterval(keys);\nconsole.log((await run.done).run.status);\nprocess.exit();";
  writeFileSync(join(cwd, "operate.js"), [start, read("operator.js"), end].join("\n"));
  expect(await node("operate.js")).toMatch(/Press Enter when done[\s\S]*done\n$/);
});
