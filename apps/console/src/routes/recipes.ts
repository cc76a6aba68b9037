import { dirname } from "node:path";
import { InputError, messageOf } from "@noisewave/core";
import { type Context, Hono } from "hono";
import { z } from "zod";
import { withDroppedNames } from "../dropped-names.js";
import { planView } from "../plan-view.js";
import { projectView } from "../project-view.js";
import { DROPPED } from "../protocol.js";
import { type ApiSetting, bodyOf, send } from "./answers.js";

const draft = z.object({
  path: z.string().min(1),
  text: z.string(),
  bench: z.string().min(1).optional(),
  lot: z.string().optional(),
  serials: z.array(z.string()).optional(),
});

export function recipeRoutes({ lab, project, live, bench, trace }: ApiSetting): Hono {
  /** The recipe is the page's text. A bench, which holds addresses, is only ever a file of the project. */
  async function draftOf(context: Context) {
    const { path, text, ...options } = await bodyOf(context, draft);
    if (options.bench?.split(/[\\/]/).includes(DROPPED))
      throw new InputError("A dropped file cannot be the bench. Put the bench file in the project's folder.");
    const directory = dirname(project.resolve(path));
    return { recipe: { name: path, directory, text: withDroppedNames(text, directory, project.dropped) }, options };
  }

  async function check({ recipe, options }: Awaited<ReturnType<typeof draftOf>>) {
    const plan = await lab.plan(recipe, { bench: options.bench });
    if ((options.lot ?? options.serials) !== undefined) await lab.series(recipe, options);
    return { plan: planView(plan) };
  }

  return new Hono()
    .get("/project", async (c) => send(c, await projectView(project, lab, bench)))
    .get("/recipe", async (c) => send(c, await project.readDocument(c.req.query("path") ?? "")))
    .post("/recipe", async (c) => {
      const { path, text, was } = await bodyOf(c, draft.extend({ was: z.string().optional() }));
      return send(c, await project.saveRecipe(path, text, was));
    })
    .post("/check", async (c) =>
      send(c, await check(await draftOf(c)).catch((error) => ({ problem: messageOf(error) }))),
    )
    .post("/start", async (c) => {
      const { recipe, options } = await draftOf(c);
      // A single run reports its own bad recipe, as its state.
      const series = await lab.seriesToRun(recipe, options).catch((error) => {
        if ((options.lot ?? options.serials) !== undefined) throw error;
      });
      if (series) live.startSeries(series);
      else live.startRun((operator) => lab.run(recipe, { operator, bench: options.bench, trace }));
      return send(c);
    })
    .put("/dropped", async (c) =>
      send(c, project.dropped.add(c.req.query("name") ?? "", new Uint8Array(await c.req.arrayBuffer()))),
    )
    .delete("/dropped", (c) => send(c, project.dropped.clear()));
}
