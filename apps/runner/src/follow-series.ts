// A lot or a sweep of conditions, run after run in the terminal or in the console.
import { isInputError, type Lab, messageOf, type Series, type SeriesAttendant, type Tracer } from "@noisewave/core";
import { onInterrupt, openConsole, type RunFlags, withTrace } from "./follow.js";
import { nameOf, SeriesOutput } from "./series-output.js";
import { TerminalInput } from "./terminal/input.js";
import { TerminalOperator } from "./terminal/operator.js";
import { say } from "./terminal/output.js";
import { Progress } from "./terminal/progress.js";

interface Following {
  flags: RunFlags;
  series: Series;
  output: SeriesOutput;
  trace?: Tracer;
}

async function inTerminal({ flags, series, output, trace }: Following): Promise<void> {
  const input = new TerminalInput();
  const stop = new AbortController();
  const ask = (question: string) => input.ask(question, stop.signal);
  const isListed = series.serials.length > 0;
  let progress = new Progress();
  const attendant: SeriesAttendant = {
    signal: stop.signal,
    start(member, begin, skip) {
      const operator = new TerminalOperator(input, series.lot === undefined ? undefined : skip);
      say(`\n=== ${nameOf(member)} ===`);
      const handle = begin({ operator, trace });
      operator.attend(handle);
      progress = new Progress().follow(handle);
      return handle;
    },
    finished: (_, outcome) => output.finished(outcome),
    repeats: async (_, { run }) =>
      Boolean(process.stdin.isTTY && isListed && !run.simulated) &&
      /^r/i.test((await ask("Press Enter to go on, or type r to repeat this unit.")) ?? ""),
    // Bad readings may be this unit's own. Whether to go on after any other error is for a person to say.
    async afterError(_, error) {
      if (!process.stdin.isTTY && !isInputError(error)) throw error;
      say(`error: ${messageOf(error)}`);
      const question = "Press Enter to try the step again, or type r to repeat the whole unit, or s to skip it.";
      const answer = (process.stdin.isTTY ? await ask(question) : undefined) ?? "s";
      return /^s/i.test(answer) ? "skip" : /^r/i.test(answer) ? "repeat" : "retry";
    },
    async nextSerial() {
      if (isListed) return undefined;
      return (await ask("\nScan or type the next unit's serial number. An empty line ends the lot.")) || undefined;
    },
  };
  const stopListening = onInterrupt(() => {
    progress.stopping();
    stop.abort(new Error("The series was stopped."));
  });
  try {
    await series.measure(attendant);
  } catch (error) {
    throw progress.explain(error, Boolean(flags.store));
  } finally {
    stopListening();
    input.close();
  }
}

/** The console outlasts the series. What the page resumes, repeats or redoes of it counts too. */
async function inConsole({ flags, series, output, trace }: Following): Promise<void> {
  let open = true;
  let started = false;
  let progress = new Progress();
  let latest = Promise.resolve();
  let written = Promise.resolve();
  const write = (work: () => Promise<void>) => {
    written = written.then(work).catch((error) => say(`error: ${messageOf(error)}`));
  };
  const served = await openConsole(flags, {
    trace,
    onRun(handle) {
      started ||= progress.unfinished !== undefined;
      progress = new Progress().follow(handle);
      handle.done.then(
        (outcome) => {
          started = true;
          if (outcome.run.series?.id === series.id) write(() => output.finished(outcome));
        },
        () => {},
      );
    },
    onSeries({ id }, done) {
      if (id !== series.id) return;
      latest = done;
      const idle = (state: string) =>
        write(async () => {
          if (!open) return;
          await output.writeReport();
          say(`${state} Press Ctrl-C, or Quit in the page, to end.`);
        });
      done.then(
        () => idle("The console shows the result."),
        // A recipe that is refused leaves nothing to show or resume.
        (error) =>
          started || progress.unfinished
            ? idle(`${messageOf(error).split("\n")[0]} The console can resume it.`)
            : served.close(),
      );
    },
  });
  served.attachSeries(series);
  const stopListening = onInterrupt(() => {
    open = false;
    if (progress.unfinished) progress.stopping();
    void served.close();
  });
  await served.closed;
  await written.finally(stopListening);
  await latest.catch((error) => Promise.reject(progress.explain(error, Boolean(flags.store))));
}

/** Measures what is left of a series, and prints the lot or the family. */
export async function followSeries(lab: Lab, flags: RunFlags, series: Series): Promise<void> {
  const output = new SeriesOutput(lab, flags, series);
  await withTrace(flags, (trace) => (flags.console ? inConsole : inTerminal)({ flags, series, output, trace }));
  await output.conclude();
}
