import type { ConsoleOptions, ServedConsole } from "@noisewave/console";
import { type CallerOptions, InputError, type Lab, messageOf, type RunHandle, type Tracer } from "@noisewave/core";
import type { LabFlags } from "./commands/shared-options.js";
import { EXIT, statusOf } from "./exit-status.js";
import { openLab } from "./open-lab.js";
import { prepareFolder, writeOutput } from "./out.js";
import { TerminalInput } from "./terminal/input.js";
import { TerminalOperator } from "./terminal/operator.js";
import { say } from "./terminal/output.js";
import { Progress } from "./terminal/progress.js";
import { printOutcome } from "./terminal/summary.js";
import { openTrace } from "./trace.js";

export interface RunFlags extends LabFlags {
  bench?: string;
  out?: string;
  trace?: string | true;
  requirePass?: boolean;
  console?: boolean;
  host?: string;
  port?: number;
  /** In place of the usual summary. */
  print?: typeof printOutcome;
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

/** Serves the console for the working directory, and prints its address. It is loaded only now, for a quick start. */
export async function openConsole(
  { store, plugin, threads, host, port, bench }: RunFlags,
  options: Pick<ConsoleOptions, "onRun" | "onSeries" | "trace">,
): Promise<ServedConsole> {
  const { serveConsole } = await import("@noisewave/console");
  const served = await serveConsole({
    ...options,
    host,
    port,
    bench,
    openLab: (confined) => openLab({ store: store || undefined, plugins: plugin, threads, ...confined }),
  });
  for (const url of served.urls) say(`The console is at ${url}`);
  if (!served.local)
    say("warning: Other computers can reach the console, unencrypted. Whoever has its address can move the bench.");
  return served;
}

/** Follows a run in the terminal, and prints and writes its result. */
async function attend(lab: Lab, flags: RunFlags, handle: RunHandle, progress: Progress): Promise<void> {
  progress.follow(handle);
  try {
    const outcome = await handle.done.finally(() => progress.end());
    await (flags.print ?? printOutcome)(outcome, flags.json);
    if (flags.out) await writeOutput(lab, outcome.run.id, flags.out);
    if (flags.requirePass && !outcome.result.verdict) say("warning: The recipe has no `limits`, so nothing can pass.");
    process.exitCode = statusOf(outcome, flags.requirePass);
  } catch (error) {
    throw progress.explain(error, Boolean(flags.store));
  }
}

type Start = (options: CallerOptions) => RunHandle;

async function inTerminal(lab: Lab, flags: RunFlags, start: Start, trace?: Tracer): Promise<void> {
  const progress = new Progress();
  const input = new TerminalInput();
  const operator = new TerminalOperator(input);
  const handle = start({ operator, trace });
  operator.attend(handle);
  const stopListening = onInterrupt(() => {
    progress.stopping();
    handle.stop();
  });
  await attend(lab, flags, handle, progress).finally(() => {
    stopListening();
    input.close();
  });
}

/** The console outlasts the run, to show it. If the page resumes the run, the command follows that too. */
async function inConsole(lab: Lab, flags: RunFlags, start: Start, trace?: Tracer): Promise<void> {
  const progress = new Progress();
  const idle = (error?: unknown) => {
    if (!open || (error && !progress.unfinished)) return;
    const state = error
      ? `${messageOf(error).split("\n")[0]} The console can resume it.`
      : "The console shows the result.";
    say(`${state} Press Ctrl-C, or Quit in the page, to end.`);
  };
  const watch = (handle: RunHandle) => {
    const attended = attend(lab, flags, handle, progress);
    attended.then(idle, idle);
    return attended;
  };
  const served = await openConsole(flags, {
    trace,
    onRun(handle, resumed) {
      if (resumed !== undefined && resumed === progress.unfinished) latest = watch(handle);
    },
  });
  let open = true;
  let latest = watch(served.attach((operator) => start({ operator, trace })));
  const stopListening = onInterrupt(() => {
    open = false;
    if (progress.unfinished) progress.stopping();
    void served.close();
  });
  // A recipe that is refused leaves nothing to show or resume.
  latest.catch(() => (progress.unfinished ? undefined : served.close()));
  await served.closed;
  await latest.finally(stopListening);
}

/** Checks the flags and the folder of `--out`, and keeps the trace open while `work` lasts. */
export async function withTrace<T>(flags: RunFlags, work: (trace?: Tracer) => Promise<T>): Promise<T> {
  if (!flags.console && (flags.host !== undefined || flags.port !== undefined))
    throw new InputError("--host and --port are the console's. Add --console, or leave them out.");
  if (flags.out) await prepareFolder(flags.out);
  const trace = flags.trace === undefined ? undefined : openTrace(flags.trace);
  return work(trace?.write).finally(() => trace?.close());
}

/** Starts a run, follows it, and prints and writes its result. */
export const follow = (lab: Lab, flags: RunFlags, start: Start): Promise<void> =>
  withTrace(flags, (trace) => (flags.console ? inConsole : inTerminal)(lab, flags, start, trace));
