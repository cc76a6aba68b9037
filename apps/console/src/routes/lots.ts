import { InputError, type Lab, type Series, type SeriesMember } from "@noisewave/core";
import { Hono } from "hono";
import { z } from "zod";
import { lotReportPage } from "../report-page.js";
import { lotList, lotView } from "../series-view.js";
import { type ApiSetting, bodyOf, download, send } from "./answers.js";

/** A lot goes on with the recipe and the bench that it had last. */
async function newestSeries(lab: Lab, lot: string): Promise<Series> {
  const runs = await (await lab.store()).listRuns({ tags: { lot } });
  const newest = runs.find(({ series, parent, tags }) => series && !parent && tags.family !== series.id);
  const series = newest && (await lab.seriesOf(newest.id));
  if (!series) throw new InputError(`The runs of ${lot} were started one by one. Start the lot from its recipe.`);
  return series;
}

/** A unit that was left in the middle of its conditions goes on from there. */
async function membersOf(series: Series, serials: readonly string[]): Promise<SeriesMember[]> {
  const left = await series.left();
  return serials.flatMap((serial) => {
    const own = left.filter((member) => member.serial === serial);
    return own.length > 0 ? own : series.conditions.map((conditions) => ({ serial, conditions }));
  });
}

export function lotRoutes({ lab, live }: ApiSetting): Hono {
  return new Hono()
    .get("/", async (c) => send(c, await lotList(lab)))
    .get("/:name", async (c) => send(c, await lotView(lab, c.req.param("name"))))
    .get("/:name/report.html", async (c) =>
      download(c, `lot-${c.req.param("name")}.html`, "text/html", await lotReportPage(lab, c.req.param("name"))),
    )
    .post("/:name/measure", async (c) => {
      const { serials } = await bodyOf(c, z.object({ serials: z.array(z.string()).optional() }));
      const series = await newestSeries(lab, c.req.param("name"));
      live.startSeries(series, { members: await membersOf(series, serials ?? []), asks: serials === undefined });
      return send(c);
    });
}
