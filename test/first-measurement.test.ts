// Follows docs/first-measurement.md from top to bottom: it writes the files that are printed, and runs the commands.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { command, repository, scratchFolder, truthOf } from "./lab.support.js";

const PAGE = readFileSync(repository("docs", "first-measurement.md"), "utf8");

const wordsOf = (line) => line.match(/"[^"]*"|\S+/g).map((word) => word.replaceAll('"', ""));

/** The last output of each command, and the folder where the page ends. */
async function followPage() {
  let cwd = scratchFolder();
  const printed = {};
  for (const [, language, block] of PAGE.matchAll(/^```(sh|yaml)\n(.*?)\n```/gms)) {
    if (language === "yaml") {
      const path = join(cwd, /^# (\S+)/.exec(block)[1]);
      expect(existsSync(path), `init wrote ${path}`).toBe(true);
      writeFileSync(path, block);
      continue;
    }
    for (const line of block.split("\n")) {
      const [program, ...args] = wordsOf(line);
      if (program === "cd") {
        cwd = join(cwd, args[0]);
        continue;
      }
      expect(program).toBe("noisewave");
      const { status, stdout, stderr } = await command(args, { cwd });
      expect(status, `${line}\n${stderr}`).toBe(0);
      printed[args[0]] = stdout;
    }
  }
  return { cwd, printed };
}

test("the walk-through ends in the amplifier's true noise figure, and shows what the page says", async () => {
  const { cwd, printed } = await followPage();
  expect(printed.doctor).toContain("coupler: ready");
  expect(printed.verify).toMatch(/noiseBandwidth: \{ ratio: 0\.8\d+, sidebands: 2 \}.*PASS/s);
  expect(printed.run).toContain(/^Frequency {2}.*$/m.exec(PAGE)[0]);
  expect(printed.run).toContain("Verdict: PASS");
  expect(printed.budget).toContain("What would help most");
  expect(existsSync(join(cwd, "results", "report.html"))).toBe(true);

  const { results } = JSON.parse(readFileSync(join(cwd, "results", "results.json"), "utf8"));
  for (const [p, truth] of truthOf("uhf-high-cmrr", "nfDb", results.frequencyHz).entries())
    expect(Math.abs(results.nfDb[p] - truth)).toBeLessThan(results.nfDbU95[p]);

  // A dry run connects to nothing, and shows that the printed bench file has all that both runs need.
  const real = await command(["run", "recipes/coupler.yaml", "--bench", "bench.yaml", "--dry-run"], { cwd });
  expect(real.stdout, real.stderr).toContain("12 steps");
  expect(await command(["verify", "bench.yaml", "--dry-run"], { cwd })).toMatchObject({ status: 0, stderr: "" });
}, 300_000);
