import { InputError } from "@noisewave/core";
import { Hono } from "hono";
import { bodyLimit } from "hono/body-limit";
import { UPLOAD_LIMITS } from "./dropped-files.js";
import { isActive } from "./protocol.js";
import { type ApiSetting, send } from "./routes/answers.js";
import { liveRoutes } from "./routes/live.js";
import { lotRoutes } from "./routes/lots.js";
import { recipeRoutes } from "./routes/recipes.js";
import { runRoutes } from "./routes/runs.js";

const REQUEST_BYTES = 4 * 2 ** 20;

const atMost = (maxSize: number) =>
  bodyLimit({
    maxSize,
    onError: (context) => context.text(`That is past the console's limit of ${maxSize / 2 ** 20} MiB.`, 413),
  });

export function api(setting: ApiSetting): Hono {
  const upload = atMost(UPLOAD_LIMITS.fileBytes);
  const request = atMost(REQUEST_BYTES);
  // No other method's body is read, and the limit fails on a DELETE that has none.
  const withBody = ["POST", "PUT"];
  return new Hono()
    .on(withBody, "*", (c, next) => (c.req.path === "/api/dropped" ? upload : request)(c, next))
    .route("/", recipeRoutes(setting))
    .route("/live", liveRoutes(setting))
    .route("/runs", runRoutes(setting))
    .route("/lots", lotRoutes(setting))
    .post("/quit", (c) => {
      if (isActive(setting.live.state.phase)) throw new InputError("A run is in progress. Stop it first.");
      return send(c, setting.quit());
    });
}
