// The built command's console in headless Chromium.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";
import { afterAll, expect, onTestFinished, test } from "vitest";
import { startCommand } from "../../../test/lab.support.js";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "chrome.exe", "msedge.exe"];
const QUIET = ["gpu", "quic", "background-networking", "component-update", "sync"].map((name) => `--disable-${name}`);

const executablePath = (process.env.PATH ?? "")
  .split(delimiter)
  .flatMap((folder) => NAMES.map((name) => join(folder, name)))
  .find(existsSync);
if (!executablePath) process.stderr.write("Skipping the console's browser tests: there is no Chromium on PATH.\n");

export const browserTest = test.skipIf(!executablePath);

let browser = null;
afterAll(() => browser?.close());

/** The test fails if the page throws, breaks its security policy, or asks for anything from elsewhere. */
export async function openPage(url, options = {}) {
  browser ??= await chromium.launch({ executablePath, args: [...QUIET, "--no-first-run"] });
  const context = await browser.newContext({ viewport: { width: 1280, height: 900 }, ...options });
  const faults = [];
  context.setDefaultTimeout(60_000);
  context.on("weberror", (error) => faults.push(error.error().stack));
  context.on("console", (message) => /Content Security Policy/.test(message.text()) && faults.push(message.text()));
  context.on("dialog", (dialog) => dialog.accept());
  context.on("request", (request) => {
    if (new URL(request.url()).origin !== new URL(url).origin) faults.push(request.url());
  });
  onTestFinished(async () => {
    await context.close();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(url);
  return page;
}

export async function openConsole(args, cwd, options = {}) {
  const started = startCommand([...args, "--port", "0"], { cwd });
  const [, url] = await started.waitFor(/The console is at (\S+)\n/);
  return { ...started, url, page: await openPage(url, options) };
}

export const button = (page, name) => page.getByRole("button", { name, exact: true });

/** Confirms each operator step until the run ends or a lot has a question, or until `atStep` gives true for a step's title. */
export async function operate(page, atStep = async (_title) => false, press = () => page.keyboard.press("Enter")) {
  for (let last = "0"; ; await press()) {
    await page
      .locator(`.prompt:not([data-prompt="${last}"]) .go[aria-disabled=false], .question, .heading, .empty`)
      .waitFor();
    if ((await page.locator(".prompt").count()) === 0) return;
    last = await page.locator(".prompt").getAttribute("data-prompt");
    if (await atStep(await page.locator(".prompt h1").textContent())) return;
  }
}

/** A column of the table with that class, by its heading. */
export async function shownColumn(page, table, heading) {
  await page.locator(`table.${table}`).first().waitFor();
  const first = page.locator(`table.${table}`).first();
  const index = (await first.locator("th").allTextContents()).indexOf(heading);
  return first.locator(`td:nth-child(${index + 1})`).allTextContents();
}

/** A column of `--json` as a table shows it. */
export const withIntervals = ({ results }, name, decimals = 3) =>
  results[name].map((value, p) => `${value.toFixed(decimals)} ± ${results[`${name}U95`][p].toFixed(decimals)}`);

export async function downloaded(page, link) {
  const [download] = await Promise.all([page.waitForEvent("download"), link.click()]);
  return download;
}
