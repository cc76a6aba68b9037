import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect } from "vitest";
import { parse } from "yaml";
import { command, repository, scratchFolder } from "../../../../test/lab.support.js";
import {
  browserTest,
  button,
  downloaded,
  openConsole,
  openPage,
  shownColumn,
  withIntervals,
} from "../browser.support.js";

const CASE = repository("reference", "cases", "coupler-perfect-hybrid");
const DATA = ["dut.s4p", "coupler.s3p", "straight.csv", "crossed.csv", "receivers.csv", "outputs.csv"];
const field = (page, key) => page.locator(`[name="${key}"]`);

async function drop(page, names) {
  const files = names.map((name) => [name, readFileSync(join(CASE, name), "utf8")]);
  await page.getByLabel("Dropped files").evaluate((zone, files) => {
    const dataTransfer = new DataTransfer();
    for (const [name, text] of files) dataTransfer.items.add(new File([text], name));
    zone.dispatchEvent(new DragEvent("drop", { dataTransfer, bubbles: true }));
  }, files);
}

browserTest("the form and the text are one recipe, which is checked as it is typed and outlives a reload", async () => {
  const text = "# Lot A7\nmethod: coupler-free\nsweep: { start: 100 MHz, stop: 500 MHz, points: 5 }\nambient: 296 K\n";
  const cwd = scratchFolder({ "a.yaml": text });
  const { page } = await openConsole(["console"], cwd);
  await page.getByText("Ambient: give the room's temperature").waitFor();
  expect(await page.locator(".notice.error, [aria-invalid=true]").count()).toBe(0);
  expect(await field(page, "uncertainty.noiseBandwidth").getAttribute("placeholder")).toBe("1 % (default)");
  await page.getByLabel("Open a recipe").selectOption("a.yaml");
  await page.getByText("5 frequencies").waitFor();
  await field(page, "ambient").fill("296");
  await page.getByText("a.yaml, line 4: ambient: 296 has no unit").waitFor();
  expect(await field(page, "ambient").getAttribute("aria-invalid")).toBe("true");
  expect(await button(page, "Start").isDisabled()).toBe(true);

  await page.reload();
  expect(await field(page, "ambient").inputValue()).toBe("296");
  await field(page, "ambient").fill("23 °C");
  await field(page, "sweep.points").fill("11");
  await page.getByText("11 frequencies").waitFor();
  await button(page, "Save").click();
  await button(page, "Saved").waitFor();
  expect(readFileSync(join(cwd, "a.yaml"), "utf8")).toBe(text.replace("296 K", "23 °C").replace("5 }", "11 }"));

  writeFileSync(join(cwd, "a.yaml"), text.replace("5 }", "21 }"));
  await page.getByText("21 frequencies").waitFor();
  await page.getByLabel("Recipe text").fill(text.replace("5 }", "3 }"));
  expect(await field(page, "sweep.points").inputValue()).toBe("3");

  await button(page, "Add Tag").click();
  await page.getByLabel("Tag 1, name").fill("serial");
  await page.getByLabel("Tag 1, value").fill("0042");
  await button(page, "Add to Limits").click();
  await field(page, "limits[0].column").selectOption({ label: "Noise figure (dB)" });
  await field(page, "limits[0].max").fill("5 dB");
  expect(parse(await page.getByLabel("Recipe text").inputValue())).toMatchObject({
    tags: { serial: "0042" },
    limits: [{ column: "nfDb", max: "5 dB" }],
  });
});

browserTest("dropped files are analysed with no bench, with or without a recipe, and two runs overlay", async () => {
  const { stdout } = await command(["run", join(CASE, "recipe.yaml"), "--json"], { cwd: scratchFolder() });
  const expected = withIntervals(JSON.parse(stdout), "nfDb");
  const { page } = await openConsole(["console"], scratchFolder());
  await drop(page, DATA);
  await page.getByRole("listitem").getByText("outputs.csv").waitFor();
  await page.reload();
  expect(await field(page, "data.crossed").inputValue()).toBe(".dropped/crossed.csv");
  expect(await field(page, "data.receiverNoise").inputValue()).toBe(".dropped/receivers.csv");
  await field(page, "noiseBandwidth").fill("1 MHz");
  await field(page, "ambient").fill("293 K");
  await field(page, "data.crossed").fill("");
  await page.getByText(/Name a file for each of these[\s\S]*Crossed/).waitFor();
  expect(await button(page, "Analyse").isDisabled()).toBe(true);
  await field(page, "data.crossed").fill("crossed.csv");
  await button(page, "Analyse").click();
  expect(await shownColumn(page, "values", "Noise figure (dB)")).toEqual(expected);

  await page.getByRole("link", { name: "Recipe" }).click();
  await button(page, "Remove all").click();
  await button(page, "Remove all").waitFor({ state: "detached" });
  await drop(page, ["recipe.yaml", ...DATA]);

  await expect.poll(() => field(page, "data.dut").inputValue(), { timeout: 30_000 }).toBe("dut.s4p");
  await button(page, "Analyse").click();
  await page.getByRole("heading", { name: ".dropped/recipe.yaml" }).waitFor();
  expect(await shownColumn(page, "values", "Noise figure (dB)")).toEqual(expected);

  await page.getByRole("link", { name: "History" }).click();
  for (const i of [0, 1]) await page.getByRole("checkbox").nth(i).check();
  await button(page, "Overlay two runs").click();
  await page.getByText("The runs agree within their uncertainty.").waitFor();
  expect(await page.locator('svg[data-name="Noise figure (dB)"] .curve').count()).toBe(2);
});

const MARKUP = "</title></style></script><marquee>x</marquee>";
const module = (...path) => JSON.stringify(pathToFileURL(repository(...path)).href);
const PLUGIN = `
import * as nw from ${module("packages", "core", "dist", "index.js")};
import { z } from ${module("apps", "console", "node_modules", "zod", "index.js")};
const markup = ${JSON.stringify(MARKUP)};
export default nw.definePlugin({ name: "theirs", methods: [nw.defineMethod({
  name: "scaled-frequency",
  about: markup,
  usesAmbient: false,
  options: { factor: z.literal([2, 3]).default(2).describe(markup) },
  readings: { dut: nw.network(markup, { ports: { input: 2, output: 2 }, role: "device" }) },
  columns: { scaled: { label: markup, unit: "K" } },
  bias: () => markup,
  analysis: (start) => start.stage("scale", (_, { frequencyHz, options }) => ({ scaled: frequencyHz.map((f) => options.factor * f / 1e6) })),
})] });`;

browserTest("a third party's method gets a form, a plot and a report, and all its words stay text", async () => {
  const cwd = scratchFolder({ "theirs.mjs": PLUGIN, "dut.s4p": readFileSync(join(CASE, "dut.s4p")) });
  const { page } = await openConsole(["console", "--plugin", "./theirs.mjs"], cwd);
  const elements = (where) => where.locator("marquee").count();
  await page.getByLabel("Recipe text").fill(`method: scaled-frequency # ${MARKUP}\ntags: { lot: "${MARKUP}" }\n`);
  await field(page, "factor").selectOption("3");
  await field(page, "title").fill(MARKUP);
  await page.getByLabel("Bench", { exact: true }).selectOption("");
  await field(page, "data.dut").fill("dut.s4p");
  expect(await elements(page)).toBe(0);
  await button(page, "Analyse").click();
  expect((await shownColumn(page, "values", `${MARKUP} (K)`))[0]).toMatch(/^300\.0/);
  expect(await page.locator("h1").textContent()).toContain(MARKUP);
  expect([await page.locator(".curve").count(), await elements(page)]).toEqual([1, 0]);

  await (await downloaded(page, page.getByRole("link", { name: "Report" }))).saveAs(join(cwd, "report.html"));
  const report = await openPage(pathToFileURL(join(cwd, "report.html")).href, { offline: true });
  expect(await report.title()).toContain(MARKUP);
  expect([await report.locator(".curve").count(), await elements(report)]).toEqual([1, 0]);
  const svg = readFileSync(await (await downloaded(report, report.getByLabel("Save as SVG"))).path(), "utf8");
  expect(svg).toContain("&lt;marquee&gt;");
});
