import { type Budget, outputFiles, resultTable } from "@noisewave/core";
import { writeCsv } from "@noisewave/rf";
import { strToU8, zipSync } from "fflate";
import { Hono } from "hono";
import { z } from "zod";
import { readingList, readingView } from "../reading-view.js";
import { familyReportPage, reportPage } from "../report-page.js";
import { runSummary, runView } from "../run-view.js";
import { familyView } from "../series-view.js";
import { type ApiSetting, bodyOf, download, send } from "./answers.js";

const LISTED_RUNS = 500;

export function runRoutes({ lab, live, trace }: ApiSetting): Hono {
  // A finished run never changes, and a budget takes seconds.
  const budgets = new Map<string, Promise<Budget>>();
  function budget(id: string, column?: string): Promise<Budget> {
    const key = JSON.stringify([id, column]);
    const found = budgets.get(key) ?? lab.budget(id, column);
    if (id !== "last") budgets.set(key, found);
    found.catch(() => budgets.delete(key));
    return found;
  }
  const reader = { budget, show: (id: string) => lab.show(id), catalogue: () => lab.catalogue() };
  return new Hono()
    .get("/", async (c) => send(c, (await lab.runs({ limit: LISTED_RUNS })).map(runSummary)))
    .get("/:id", async (c) => send(c, runView(await lab.show(c.req.param("id")), (await lab.catalogue()).methods)))
    .get("/:id/budget", async (c) => send(c, await budget(c.req.param("id"), c.req.query("column") || undefined)))
    .get("/:id/compare/:other", async (c) => send(c, await lab.compare(c.req.param("id"), c.req.param("other"))))
    .get("/:id/readings", async (c) => send(c, readingList(await lab.show(c.req.param("id")))))
    .get("/:id/readings/:name", async (c) =>
      send(c, readingView(await lab.show(c.req.param("id")), c.req.param("name"))),
    )
    .get("/:id/family", async (c) => send(c, await familyView(lab, c.req.param("id"))))
    .get("/:id/family.html", async (c) =>
      download(c, `${c.req.param("id")}-family.html`, "text/html", await familyReportPage(lab, c.req.param("id"))),
    )
    .get("/:id/report.html", async (c) =>
      download(c, `${c.req.param("id")}.html`, "text/html", await reportPage(reader, c.req.param("id"))),
    )
    .get("/:id/results.csv", async (c) => {
      const { run, result } = await lab.show(c.req.param("id"));
      return download(c, `${run.id}.csv`, "text/csv", writeCsv(resultTable(result)));
    })
    .get("/:id/all.zip", async (c) => {
      const bundle = await lab.show(c.req.param("id"));
      const { id } = bundle.run;
      const texts = { ...outputFiles(bundle).files, "report.html": await reportPage(reader, id) };
      const files = Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, strToU8(text)]));
      return download(c, `${id}.zip`, "application/zip", new Uint8Array(zipSync(files)));
    })
    .post("/:id/resume", async (c) => {
      const id = c.req.param("id");
      // If the run cannot even be read, resuming it says why.
      const series = await lab.seriesToResume(id).catch(() => undefined);
      if (series) live.startSeries(series);
      else live.startRun((operator) => lab.resume(id, { operator, trace }), id);
      return send(c);
    })
    .post("/:id/redo", async (c) => {
      const id = c.req.param("id");
      const { readings } = await bodyOf(c, z.object({ readings: z.array(z.string()).min(1) }));
      live.startRun((operator) => lab.redo(id, readings, { operator, trace }), id);
      return send(c);
    });
}
