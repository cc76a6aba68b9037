import { Hono } from "hono";
import { z } from "zod";
import { type ApiSetting, bodyOf, send } from "./answers.js";

const unit = z.object({ serial: z.string() });
const answer = z.object({ question: z.int(), answer: z.string() });
const redo = z.object({ readings: z.array(z.string()).default([]) });

export function liveRoutes({ live }: ApiSetting): Hono {
  const { run } = live;
  return new Hono()
    .get("/", (c) => send(c, live.state))
    .get("/plan", (c) => send(c, run.plan))
    .get("/view", (c) => send(c, run.view))
    .get("/reading", (c) => send(c, run.lastReading))
    .post("/confirm", async (c) => send(c, run.confirm((await bodyOf(c, z.object({ prompt: z.int() }))).prompt)))
    .post("/pause", (c) => send(c, run.hold(true)))
    .post("/proceed", (c) => send(c, run.hold(false)))
    .post("/redo", async (c) => send(c, run.redo((await bodyOf(c, redo)).readings)))
    .post("/answer", async (c) => {
      const given = await bodyOf(c, answer);
      return send(c, live.lot().answer(given.question, given.answer));
    })
    .post("/skip", async (c) => send(c, live.lot().skip((await bodyOf(c, unit)).serial)))
    .post("/repeat", async (c) => send(c, live.lot().repeat((await bodyOf(c, unit)).serial)))
    .post("/stop", (c) => send(c, void live.stop()));
}
