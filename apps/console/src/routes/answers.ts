// How a route reads its request and gives its answer.
import { encodeStored, InputError, type Lab, type Tracer } from "@noisewave/core";
import type { Context } from "hono";
import { z } from "zod";
import type { Live } from "../live.js";
import type { Project } from "../project.js";

export interface ApiSetting {
  lab: Lab;
  project: Project;
  live: Live;
  bench?: string;
  trace?: Tracer;
  quit(): void;
}

export async function bodyOf<T>(context: Context, schema: z.ZodType<T>): Promise<T> {
  const parsed = schema.safeParse(await context.req.json().catch(() => undefined));
  if (!parsed.success) throw new InputError(`The request is malformed: ${z.prettifyError(parsed.error)}`);
  return parsed.data;
}

export const send = (context: Context, value: unknown = null) =>
  context.body(encodeStored(value), 200, { "Content-Type": "application/json" });

export const download = (context: Context, name: string, type: string, body: string | Uint8Array<ArrayBuffer>) =>
  context.body(body, 200, {
    "Content-Type": typeof body === "string" ? `${type}; charset=utf-8` : type,
    "Content-Disposition": `attachment; filename="${name.replace(/[^\w.-]/g, "_")}"`,
  });
