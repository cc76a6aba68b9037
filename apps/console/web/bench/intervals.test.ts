import { expect } from "vitest";
import { writeResampledCase } from "../../../../benchmarks/resampled-case.mjs";
import { command, scratchFolder } from "../../../../test/lab.support.js";
import { browserTest, button, openConsole } from "../browser.support.js";

browserTest("the values and a bar show during the trials, and Stop keeps the values", async () => {
  const cwd = scratchFolder();
  // Minutes of trials, which the test does not wait for.
  writeResampledCase(cwd, 10_001, { trials: 100_000 });
  const { page } = await openConsole(["console"], cwd);
  await page.getByLabel("Open a recipe").selectOption("recipe.yaml");
  await button(page, "Start").click();

  await page.getByText("The values are final.").waitFor();
  await page.locator('svg[data-name="Noise figure (dB)"] .curve').first().waitFor();
  await page.getByText(/Finding the intervals, \d+ %/).waitFor();
  const share = () => page.getByLabel("Progress").evaluate((bar) => bar.value);
  const first = await share();
  await expect.poll(share, { timeout: 60_000 }).toBeGreaterThan(first);

  await button(page, "■ Stop").click();
  await button(page, "Resume").waitFor();
  const shown = JSON.parse((await command(["show", "last", "--json"], { cwd })).stdout);
  expect([shown.awaitsIntervals, shown.results.nfDb.every(Number.isFinite)]).toEqual([true, true]);
});
