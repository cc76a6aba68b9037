import { dirname } from "node:path";
import {
  type Budget,
  encodeStored,
  InputError,
  type Lab,
  messageOf,
  type RunHandle,
  resultTable,
  type Tracer,
} from "@noisewave/core";
import { writeCsv } from "@noisewave/rf";
import { type Context, Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { z } from "zod";
import { UPLOAD_LIMITS } from "./dropped-files.js";
import type { LiveRun } from "./live-run.js";
import { planView } from "./plan-view.js";
import type { Project } from "./project.js";
import { projectView } from "./project-view.js";
import { DROPPED, isActive } from "./protocol.js";
import { reportPage } from "./report-page.js";
import { runSummary, runView } from "./run-view.js";

export interface ApiSetting {
  lab: Lab;
  project: Project;
  live: LiveRun;
  bench?: string;
  trace?: Tracer;
  onRun(handle: RunHandle, resumed?: string): void;
  quit(): void;
}

const REQUEST_BYTES = 4 * 2 ** 20;
const LISTED_RUNS = 500;

const draft = z.object({ path: z.string().min(1), text: z.string(), bench: z.string().min(1).optional() });

async function bodyOf<T>(context: Context, schema: z.ZodType<T>): Promise<T> {
  const parsed = schema.safeParse(await context.req.json().catch(() => undefined));
  if (!parsed.success) throw new InputError(`The request is malformed: ${z.prettifyError(parsed.error)}`);
  return parsed.data;
}

const send = (context: Context, value: unknown = null) =>
  context.body(encodeStored(value), 200, { "Content-Type": "application/json" });

const download = (context: Context, name: string, type: string, text: string) =>
  context.body(text, 200, {
    "Content-Type": `${type}; charset=utf-8`,
    "Content-Disposition": `attachment; filename="${name.replace(/[^\w.-]/g, "_")}"`,
  });

const atMost = (maxSize: number) =>
  bodyLimit({
    maxSize,
    onError: (context) => context.text(`That is past the console's limit of ${maxSize / 2 ** 20} MiB.`, 413),
  });

function recipeRoutes({ lab, project, live, bench, trace, onRun }: ApiSetting): Hono {
  /** The recipe is the page's text. A bench, which holds addresses, is only ever a file of the project. */
  async function draftOf(context: Context) {
    const { path, text, bench } = await bodyOf(context, draft);
    if (bench?.split(/[\\/]/).includes(DROPPED))
      throw new InputError("A dropped file cannot be the bench. Put the bench file in the project's folder.");
    return { recipe: { name: path, directory: dirname(project.resolve(path)), text }, bench };
  }
  return new Hono()
    .get("/project", async (c) => send(c, await projectView(project, lab, bench)))
    .get("/recipe", async (c) => send(c, await project.readDocument(c.req.query("path") ?? "")))
    .post("/recipe", async (c) => {
      const { path, text, was } = await bodyOf(c, draft.extend({ was: z.string().optional() }));
      return send(c, await project.saveRecipe(path, text, was));
    })
    .post("/check", async (c) => {
      const { recipe, bench } = await draftOf(c);
      const checked = lab.plan(recipe, { bench }).then((plan) => ({ plan: planView(plan) }));
      return send(c, await checked.catch((error) => ({ problem: messageOf(error) })));
    })
    .post("/start", async (c) => {
      const { recipe, bench } = await draftOf(c);
      return send(c, onRun(live.start((operator) => lab.run(recipe, { operator, bench, trace }))));
    })
    .put("/dropped", async (c) =>
      send(c, project.dropped.add(c.req.query("name") ?? "", new Uint8Array(await c.req.arrayBuffer()))),
    )
    .delete("/dropped", (c) => send(c, project.dropped.clear()));
}

function liveRoutes({ live }: ApiSetting): Hono {
  return new Hono()
    .get("/", (c) => send(c, live.state))
    .get("/plan", (c) => send(c, live.plan))
    .get("/view", (c) => send(c, live.view))
    .post("/confirm", async (c) => send(c, live.confirm((await bodyOf(c, z.object({ prompt: z.int() }))).prompt)))
    .post("/pause", (c) => send(c, live.hold(true)))
    .post("/proceed", (c) => send(c, live.hold(false)))
    .post("/stop", (c) => send(c, void live.stop()));
}

function runRoutes({ lab, live, trace, onRun }: ApiSetting): Hono {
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
    .get("/:id/report.html", async (c) =>
      download(c, `${c.req.param("id")}.html`, "text/html", await reportPage(reader, c.req.param("id"))),
    )
    .get("/:id/results.csv", async (c) => {
      const { run, result } = await lab.show(c.req.param("id"));
      return download(c, `${run.id}.csv`, "text/csv", writeCsv(resultTable(result)));
    })
    .post("/:id/resume", (c) => {
      const id = c.req.param("id");
      const handle = live.start((operator) => lab.resume(id, { operator, trace }));
      return send(c, onRun(handle, id));
    });
}

export function api(setting: ApiSetting): Hono {
  const [upload, request] = [atMost(UPLOAD_LIMITS.fileBytes), atMost(REQUEST_BYTES)];
  return new Hono()
    .use((c, next) => (c.req.path === "/api/dropped" ? upload : request)(c, next))
    .route("/", recipeRoutes(setting))
    .route("/live", liveRoutes(setting))
    .route("/runs", runRoutes(setting))
    .post("/quit", (c) => {
      if (isActive(setting.live.state.phase)) throw new InputError("A run is in progress. Stop it first.");
      return send(c, setting.quit());
    });
}
