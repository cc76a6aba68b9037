import { messageOf } from "@noisewave/core";
import type { Command } from "commander";
import { onInterrupt, openConsole, type RunFlags } from "../follow.js";
import { say } from "../terminal/output.js";
import { Progress } from "../terminal/progress.js";
import { withAddress } from "./run.js";
import { withLabOptions, withThreads } from "./shared-options.js";

export function consoleCommand(program: Command): void {
  const command = program
    .command("console")
    .description("serve the bench console for the project in this folder")
    .option("--bench <file|virtual>", "the bench that the page offers first");
  withThreads(withLabOptions(withAddress(command))).action(async (flags: RunFlags) => {
    const served = await openConsole(flags, {
      onRun(handle) {
        const progress = new Progress().follow(handle);
        handle.done.then(
          ({ run }) => progress.line(`Run ${run.id} is finished.`),
          (error) => progress.line(`error: ${messageOf(error)}`),
        );
      },
    });
    const stopListening = onInterrupt(() => void served.close());
    say("Press Ctrl-C to end it. A run in progress is then stopped, and can be resumed.");
    await served.closed.finally(stopListening);
  });
}
