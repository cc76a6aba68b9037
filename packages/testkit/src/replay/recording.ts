import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { z } from "zod";

export interface Message {
  /** In the trace file, from 1. */
  line: number;
  direction: "send" | "receive";
  /** One character a byte. */
  text: string;
}

const entry = z
  .object({ role: z.string(), direction: z.enum(["send", "receive"]) })
  .and(z.union([z.object({ text: z.string() }), z.object({ base64: z.base64() })]));

function entryOf(line: string): z.output<typeof entry> | undefined {
  try {
    return entry.parse(JSON.parse(line));
  } catch {
    return undefined;
  }
}

/** The messages of a `--trace` file, by role. */
export async function readRecording(path: string): Promise<Map<string, Message[]>> {
  const roles = new Map<string, Message[]>();
  for (const [index, line] of (await readFile(path, "utf8")).split("\n").entries()) {
    if (!line.trim()) continue;
    const found = entryOf(line.trim()) ?? assert.fail(`${path}, line ${index + 1}, is not a line of a --trace file`);
    const text = "text" in found ? found.text : Buffer.from(found.base64, "base64").toString("latin1");
    const messages = roles.get(found.role) ?? [];
    messages.push({ line: index + 1, direction: found.direction, text });
    roles.set(found.role, messages);
  }
  assert.ok(roles.size > 0, `${path} is empty`);
  return roles;
}
