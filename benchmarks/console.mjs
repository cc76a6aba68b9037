// Pan and zoom in the console on a simulated run of 10,001 points, beside one of 41, in headless Chromium with no GPU.
// Each frame gets one wheel or drag event. Run `node benchmarks/console.mjs` after a build, with chromium on PATH.
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { loadavg, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { renderReport, serveConsole } from "../apps/console/dist/index.js";
import { openLab } from "../apps/runner/dist/index.js";

const { chromium } = createRequire(new URL("../apps/console/", import.meta.url))("playwright-core");
const FRAMES = 240;
const CHARTS = ["Noise figure (dB)", "Mixed-mode gains (dB)"];

/** Runs in the page. It gives the time between frames, and how many of them drew another curve. */
async function gesture(svg, { kind, frames }) {
  const { left, top, width, height } = svg.getBoundingClientRect();
  const at = (x) => ({
    clientX: left + x * width,
    clientY: top + height / 2,
    view: window,
    bubbles: true,
    cancelable: true,
  });
  const wheel = (deltaY) => svg.dispatchEvent(new WheelEvent("wheel", { ...at(0.5), deltaY }));
  const frame = () => new Promise(requestAnimationFrame);
  if (kind === "pan") {
    wheel(-400);
    svg.dispatchEvent(new MouseEvent("mousedown", at(0.5)));
  }
  const [intervals, curves] = [[], []];
  for (let i = 0, last = await frame(); i < frames; i++) {
    if (kind === "zoom") wheel(i % 80 < 40 ? -25 : 25);
    else svg.dispatchEvent(new MouseEvent("mousemove", at(0.5 + 0.3 * Math.sin(i / 10))));
    const now = await frame();
    intervals.push(now - last);
    curves.push(svg.querySelector(".line").getAttribute("d"));
    last = now;
  }
  svg.dispatchEvent(new MouseEvent("mouseup", at(0.5)));
  return { intervals, redrawn: curves.filter((curve, i) => curve !== curves[i - 1]).length };
}

const executablePath = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, "chromium"))
  .find(existsSync);
if (!executablePath) throw new Error("There is no chromium on PATH.");
const folder = mkdtempSync(join(tmpdir(), "noisewave-console-"));
const lab = openLab({ cwd: folder });
const served = await serveConsole({ folder, openLab, port: 0 });
const off = ["gpu", "quic", "background-networking", "component-update", "sync"];
const browser = await chromium.launch({
  executablePath,
  args: ["--no-first-run", ...off.map((x) => `--disable-${x}`)],
});
try {
  const rows = [];
  for (const points of [41, 10_001]) {
    const sweep = { start: "100 MHz", stop: "500 MHz", points };
    const recipe = { method: "coupler-free", sweep, ambient: "296.5 K", uncertainty: { trials: 100 } };
    const { run } = await lab.run(recipe, { bench: "virtual" }).done;
    console.log(`${points} points: the report has ${((await renderReport(lab, run.id)).length / 1000).toFixed(0)} kB.`);
    const page = await browser.newPage({ viewport: { width: 1440, height: 1100 } });
    await page.goto(`${served.urls[0]}#run/${run.id}`);
    await page.locator("table.budget").waitFor({ timeout: 300_000 });
    const devtools = await page.context().newCDPSession(page);
    await devtools.send("Performance.enable", { timeDomain: "threadTicks" });
    const busy = async () =>
      (await devtools.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;
    for (const chart of CHARTS) {
      for (const kind of ["zoom", "pan"]) {
        const before = await busy();
        const { intervals, redrawn } = await page
          .locator(`svg[data-name="${chart}"]`)
          .evaluate(gesture, { kind, frames: FRAMES });
        if (redrawn < 0.9 * FRAMES) throw new Error(`Only ${redrawn} of ${FRAMES} frames moved the chart.`);
        const quantile = (share) => Number(intervals.sort((a, b) => a - b)[Math.floor(share * FRAMES)].toFixed(1));
        const cpu = Number(((1000 * ((await busy()) - before)) / FRAMES).toFixed(1));
        rows.push({
          points,
          chart,
          kind,
          "frame, median ms": quantile(0.5),
          "95th percentile": quantile(0.95),
          "main thread, CPU ms": cpu,
        });
      }
    }
    await page.close();
  }
  console.table(rows);
  console.log(`Chromium ${browser.version()}, load average ${loadavg()[0].toFixed(1)}. A frame at 60 Hz is 16.7 ms.`);
} finally {
  await Promise.all([browser.close(), served.close(), lab.close()]);
  rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
}
