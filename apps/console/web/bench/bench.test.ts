import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { command, scratchFolder } from "../../../../test/lab.support.js";
import {
  browserTest,
  button,
  downloaded,
  openConsole,
  operate,
  shownColumn,
  withIntervals,
} from "../browser.support.js";

const COMMON = "ambient: 296.5 K\nifBandwidth: 5 MHz\nuncertainty: { trials: 100 }\n";
const COUPLER = `method: coupler\nsweep: { start: 100 MHz, stop: 500 MHz, points: 9 }\n${COMMON}limits: [{ column: nfDb, max: 5 dB }]\n`;
const SOURCE_PULL = `method: sourcepull\nsweep: { start: 2 GHz, stop: 3 GHz, points: 3 }\n${COMMON}strategy: swept\nstates: 7\n`;

/** The same recipe and seed with no console, in a store of its own. */
async function byCommand(recipe) {
  const cwd = scratchFolder({ "a.yaml": recipe });
  return JSON.parse((await command(["run", "a.yaml", "--bench", "virtual", "--json"], { cwd })).stdout);
}

browserTest("a coupler run goes through its operator steps and a reload to the command's numbers", async () => {
  const expected = await byCommand(COUPLER);
  const { page } = await openConsole(["console"], scratchFolder({ "a.yaml": COUPLER }));
  await page.getByLabel("Open a recipe").selectOption("a.yaml");
  await page.getByText(/About \d+ min.* of bench time/).waitFor();
  await button(page, "Start").click();

  await operate(page, async (title) => /straight/.test(title));
  await page.reload();
  await page.locator('svg[data-name^="Mixed-mode gains"] .curve').first().waitFor();
  expect(await page.locator(".prompt h1").textContent()).toMatch(/straight/);
  expect(await page.locator(".transport").textContent()).toContain("simulated");
  await operate(page, async (title) => /crossed/.test(title));
  const cables = (change) => page.locator(`.prompt .cable.${change}`).count();
  expect([await cables("new"), await cables("removed"), await cables("kept")]).toEqual([2, 2, 3]);
  await operate(page);

  expect(await shownColumn(page, "values", "Noise figure (dB)")).toEqual(withIntervals(expected, "nfDb"));
  expect(await shownColumn(page, "values", "Sdd21 (dB)")).toEqual(withIntervals(expected, "sdd21Db"));
  expect(await page.getByLabel("Verdict").textContent()).toContain("Pass");
  expect(await shownColumn(page, "budget", "Influence")).toContain("Radiometer noise");

  const chart = page.locator('figure:has(svg[data-name="Noise figure (dB)"])');
  const ticks = () => chart.locator(".across text").allTextContents();
  await chart.locator("svg").focus();
  for (let i = 0; i < 3; i++) await page.keyboard.press("ArrowRight");
  expect(await chart.locator(".tooltip output").textContent()).toBe(`${withIntervals(expected, "nfDb")[2]} dB`);
  await chart.locator("svg").hover();
  await chart.locator(".tooltip", { hasText: "300 MHz" }).waitFor();
  const whole = await ticks();
  await page.keyboard.down("Control");
  await page.mouse.wheel(0, -50);
  await page.keyboard.up("Control");
  await expect.poll(ticks, { timeout: 30_000 }).not.toContain("100");
  await chart.locator("svg").dblclick();
  await expect.poll(ticks, { timeout: 30_000 }).toEqual(whole);

  await chart.locator("svg").focus();
  for (const key of ["ArrowRight", "m", "ArrowRight", "m"]) await page.keyboard.press(key);
  const marked = await chart.locator("table.markers th").allTextContents();
  const [one, two] = marked
    .slice(1)
    .map((head) => expected.results.frequencyHz.indexOf(1e6 * Number.parseFloat(head.slice(3))));
  expect(await chart.locator("table.markers td").nth(1).textContent()).toBe(withIntervals(expected, "nfDb")[one]);
  expect(two).toBe(one + 1);
  await chart.getByLabel("Set the vertical range").click();
  await chart.getByLabel("Bottom").fill("0");
  await chart.getByLabel("Top").fill("20");
  await chart.locator('g[text-anchor="end"] text', { hasText: /^20$/ }).waitFor();

  const svg = readFileSync(await (await downloaded(page, chart.getByLabel("Save as SVG"))).path(), "utf8");
  for (const part of ['xmlns="http://www.w3.org/2000/svg"', "max 5 dB", 'class="band"', "simulated"])
    expect(svg).toContain(part);
});

browserTest("`run --console` takes a source-pull by touch through a closed tab, a stop and a resume", async () => {
  const cwd = scratchFolder({ "a.yaml": SOURCE_PULL });
  const args = ["run", "a.yaml", "--bench", "virtual", "--console", "--json", "--out", "out"];
  const tablet = { viewport: { width: 800, height: 1100 }, hasTouch: true };
  const { page: closed, url, ended, waitFor } = await openConsole(args, cwd, tablet);
  await operate(
    closed,
    async (title) => /tuner/.test(title),
    () => closed.locator(".go").tap(),
  );
  const page = await closed.context().newPage();
  await closed.close();
  await page.goto(url);
  await operate(page, async (title) => /output noise/.test(title));
  await page.reload();
  await button(page, "■ Stop").tap();
  await button(page, "Resume").tap();
  await page.locator(".prompt").waitFor();
  await operate(page);

  await waitFor(/The console shows the result/);
  await page.reload();
  const shown = await shownColumn(page, "values", "NFmin (dB)");
  await page.getByRole("slider", { name: "Frequency" }).fill("2");
  await page.locator('svg[data-name="Source states at 3 GHz"]').waitFor();
  const [rn, residuals] = [
    await shownColumn(page, "values", "Rn (Ω)"),
    await shownColumn(page, "states", "Residual (dB)"),
  ];
  const marks = (name) => page.locator(`.smith .${name}`).count();
  expect([await marks("state"), await marks("optimum"), await marks("noise-circle")]).toEqual([7, 1, 4]);
  await page.locator(".smith .optimum").hover();
  const optimum = await page.locator(".smith .tooltip").textContent();
  const rim = await page
    .locator(".smith circle.frame")
    .evaluate(({ cx, cy, r }) => [cx, cy, r].map((x) => x.baseVal.value));
  const [x, y] = (await page.locator(".smith .optimum").getAttribute("transform")).match(/[\d.]+/g).map(Number);
  const bias = await page.locator(".notice.warning").first().textContent();
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(800);

  await button(page, "Quit").tap();
  const { status, stdout } = await ended;
  const printed = JSON.parse(stdout);
  const at = (name) => printed.results[name][2];
  expect(status).toBe(0);
  expect(shown).toEqual(withIntervals(printed, "nfMinDb"));
  expect(rn).toEqual(withIntervals(printed, "rnOhm", 2));
  expect(residuals).toEqual(
    [1, 2, 3, 4, 5, 6, 7].map((n) => at(`stateResidualDb${n}`).toFixed(3).replace("-0.000", "0.000")),
  );
  expect(optimum).toContain(`${at("nfMinDb").toFixed(3)} dB`);
  expect((x - rim[0]) / rim[2]).toBeCloseTo(at("gammaOptRe"), 2);
  expect((rim[1] - y) / rim[2]).toBeCloseTo(at("gammaOptIm"), 2);
  expect(bias).toContain(printed.bias.replaceAll("`", ""));
  expect(existsSync(join(cwd, "out", "report.html"))).toBe(true);
});

browserTest("an Enter that is held, or pressed twice, confirms one wiring only", async () => {
  const cwd = scratchFolder({ "a.yaml": COUPLER });
  const { page, child, ended } = await openConsole(["run", "a.yaml", "--bench", "virtual", "--console"], cwd);
  await operate(page, async () => true);
  // The second press comes in the very frame that shows the next step.
  await page.evaluate(() =>
    new MutationObserver(() => document.querySelector('[data-prompt="2"] .go[aria-disabled=true]')?.click()).observe(
      document.body,
      { childList: true, subtree: true },
    ),
  );
  await page.keyboard.down("Enter");
  await page.locator('[data-prompt="2"] .go[aria-disabled=false]').waitFor();
  await page.keyboard.down("Enter");
  await page.reload();
  expect(await page.locator(".prompt").getAttribute("data-prompt")).toBe("2");
  child.kill("SIGINT");
  expect((await ended).stderr).toContain("noisewave resume");
  await page.getByText("The console does not answer").waitFor();
});
