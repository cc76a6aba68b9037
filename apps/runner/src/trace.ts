import { Buffer } from "node:buffer";
import { closeSync, openSync, writeSync } from "node:fs";
import { InputError, messageOf, type Tracer } from "@noisewave/core";
import { say } from "./terminal/output.js";

/** One JSON object a line: `time`, `role`, `direction`, and `text` or `base64`. Each is written at once, so a crash loses none. */
export function openTrace(target: string | true): { write: Tracer; close(): void } {
  let file: number | undefined;
  try {
    file = target === true ? undefined : openSync(target, "a");
  } catch (error) {
    throw new InputError(`Cannot write the trace to ${target}: ${messageOf(error)}.`);
  }
  let broken = false;
  return {
    write(role, direction, message) {
      const body =
        typeof message === "string" ? { text: message } : { base64: Buffer.from(message).toString("base64") };
      const line = `${JSON.stringify({ time: new Date().toISOString(), role, direction, ...body })}\n`;
      try {
        if (file === undefined) process.stderr.write(line);
        else if (!broken) writeSync(file, line);
      } catch (error) {
        // A full disk must not keep the commands of the safe state from being sent.
        broken = true;
        say(`warning: The trace ends here: ${messageOf(error)}.`);
      }
    },
    close: () => file !== undefined && closeSync(file),
  };
}
