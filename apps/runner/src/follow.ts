import { type CallerOptions, InputError, isInputError, type Lab, messageOf, type RunHandle } from "@noisewave/core";
import type { LabFlags } from "./commands/shared-options.js";
import { EXIT } from "./exit-status.js";
import { prepareFolder, writeOutput } from "./out.js";
import { TerminalOperator } from "./terminal/operator.js";
import { say } from "./terminal/output.js";
import { Progress } from "./terminal/progress.js";
import { printOutcome } from "./terminal/summary.js";
import { openTrace } from "./trace.js";

export interface RunFlags extends LabFlags {
  bench?: string;
  out?: string;
  trace?: string | true;
}

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
/** A terminal and a wrapper such as npm may both pass on one Ctrl-C. */
const SAME_KEYPRESS_MS = 1000;

/** Calls `stop` on the first signal, and gives up on a later Ctrl-C. It gives the function that stops listening. */
export function onInterrupt(stop: () => void): () => void {
  let firstMs: number | undefined;
  const listener = (signal: string) => {
    if (firstMs === undefined) stop();
    firstMs ??= Date.now();
    if (signal !== "SIGINT" || Date.now() - firstMs < SAME_KEYPRESS_MS) return;
    say("Gave up waiting. Check by hand that the sources are off.");
    process.exit(EXIT.failed);
  };
  for (const signal of SIGNALS) process.on(signal, listener);
  return () => {
    for (const signal of SIGNALS) process.off(signal, listener);
  };
}

/** Starts a run, follows it in the terminal, and prints and writes its result. */
export async function follow(lab: Lab, flags: RunFlags, start: (options: CallerOptions) => RunHandle): Promise<void> {
  if (flags.out) await prepareFolder(flags.out);
  const trace = flags.trace === undefined ? undefined : openTrace(flags.trace);
  const [progress, operator] = [new Progress(), new TerminalOperator()];
  const handle = start({ operator, trace: trace?.write });
  handle.events.subscribe((event) => progress.show(event));
  const stopListening = onInterrupt(() => {
    progress.line("Stopping, and putting the instruments in their safe state.");
    handle.stop();
  });
  try {
    const outcome = await handle.done.finally(() => progress.end());
    await printOutcome(outcome, flags.json);
    if (flags.out) await writeOutput(lab, outcome.run.id, flags.out);
    if (outcome.result.verdict?.outcome === "fail") process.exitCode = EXIT.limitMissed;
  } catch (error) {
    if (!progress.unfinished) throw error;
    const resume = `noisewave resume ${progress.unfinished}${flags.store ? " --store …" : ""}`;
    const message = `${messageOf(error)}\nThe finished readings are stored. To go on from there: ${resume}`;
    throw isInputError(error) ? new InputError(message, { cause: error }) : new Error(message, { cause: error });
  } finally {
    stopListening();
    operator.close();
    trace?.close();
  }
}
