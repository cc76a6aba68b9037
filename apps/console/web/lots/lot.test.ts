import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { strFromU8, unzipSync } from "fflate";
import { expect } from "vitest";
import { scratchFolder } from "../../../../test/lab.support.js";
import { LOT_FILES } from "../../src/console.support.js";
import { browserTest, button, downloaded, openConsole, operate, shownColumn } from "../browser.support.js";

browserTest("a lot of five with one bad unit goes through a second try and a reload to its yield", async () => {
  const cwd = scratchFolder(LOT_FILES);
  const args = ["run", "a.yaml", "--bench", "bench.yaml", "--lot", "L7", "--console", "--json", "--out", "out"];
  const { page, ended } = await openConsole(args, cwd);
  async function scan(serial, suffix = "Enter") {
    await page.getByLabel("Serial number").waitFor();
    await page.keyboard.type(serial);
    await page.keyboard.press(suffix);
    await page.locator(".prompt").waitFor();
  }

  await scan("A1");
  await operate(page, async (title) => !/Calibrate/.test(title));
  await page.locator('svg[data-name="Calibration, raw (dBm)"] .curve').first().waitFor();
  await button(page, "Redo: Calibration").click();
  await page.locator(".prompt h1", { hasText: "Calibrate" }).waitFor();
  await operate(page);

  await scan("A2", "Tab");
  await operate(page, async () => true);
  const asked = await page.locator(".prompt").getAttribute("data-prompt");
  await page.keyboard.type("A9\n");
  await page.reload();
  expect(await page.locator(".prompt").getAttribute("data-prompt")).toBe(asked);
  expect(await page.locator(".series").textContent()).toMatch(/Lot L7.*Unit A2.*Unit A1.*Pass/);
  await operate(page);
  for (const serial of ["A3", "A4", "A5"]) {
    await scan(serial);
    await operate(page);
  }
  await button(page, "End the lot").click();

  expect(await shownColumn(page, "units", "Verdict")).toEqual(["✓ Pass", "✓ Pass", "✕ Fail", "✓ Pass", "✓ Pass"]);
  expect(await page.getByLabel("Yield").textContent()).toMatch(/80\.0 %.*guard band/);
  const [cpk] = await shownColumn(page, "spread", "Cpk");
  expect([await page.locator(".curve").count(), await page.locator(".histogram rect.limit title").count()]).toEqual([
    5, 1,
  ]);

  await page.locator("table.units a").first().click();
  // The budget pushes what is under it down when it comes, which a click may then miss.
  await page.locator("table.budget").waitFor();
  await page.getByText("Raw readings, and a second try").click();
  await page.getByLabel("Reading", { exact: true }).selectOption({ label: "Calibration (try 2)" });
  await page.locator(".legend", { hasText: "Hot, replaced" }).waitFor();
  const zip = await (await downloaded(page, page.getByRole("link", { name: "All files" }))).path();
  await page.getByRole("link", { name: "History" }).click();
  expect((await shownColumn(page, "runs", "Outcome"))[2]).toBe("✕ Fail");
  await page.getByRole("link", { name: "Lot L7 5 units" }).waitFor();

  await button(page, "Quit").click();
  const { status, stdout } = await ended;
  const lot = JSON.parse(stdout);
  expect([status, lot.yield, lot.limits[0].cpk.toFixed(2)]).toEqual([3, 0.8, cpk]);
  expect(readdirSync(join(cwd, "out")).sort()).toEqual(["A1", "A2", "A3", "A4", "A5", "lot-L7.html"]);
  expect(readFileSync(join(cwd, "out", "A1", "report.html"), "utf8")).toContain("Replaced readings");
  const zipped = Object.entries(unzipSync(readFileSync(zip)));
  expect(zipped.map(([name]) => name)).toEqual(expect.arrayContaining(["report.html", "readings/recipe.yaml"]));
  for (const [name, bytes] of zipped)
    expect(strFromU8(bytes), name).toBe(readFileSync(join(cwd, "out", "A1", name), "utf8"));
});
