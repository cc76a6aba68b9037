// A lot or a sweep of conditions, run after run in the terminal.
import {
  isInputError,
  type Lab,
  messageOf,
  type RunOutcome,
  type Series,
  type SeriesMember,
  type Tracer,
} from "@noisewave/core";
import { EXIT, statusOf } from "./exit-status.js";
import { onInterrupt, type RunFlags, STOPPING, withTrace } from "./follow.js";
import { prepareFolder, writeOutput } from "./out.js";
import { printFamily } from "./terminal/family.js";
import { headlineText } from "./terminal/format.js";
import { TerminalInput } from "./terminal/input.js";
import { printLot } from "./terminal/lot.js";
import { TerminalOperator } from "./terminal/operator.js";
import { oneLine, say } from "./terminal/output.js";
import { Progress } from "./terminal/progress.js";
import { unitFolder } from "./unit-folder.js";

const nameOf = ({ serial, conditions }: SeriesMember): string =>
  oneLine(
    [serial === undefined ? [] : `Unit ${serial}`, ...Object.entries(conditions).map((each) => each.join(" "))]
      .flat()
      .join(", "),
  );

class SeriesFollower {
  lastRun: string | undefined;
  readonly #input = new TerminalInput();
  readonly #stop = new AbortController();
  readonly #said = new Set<string>();

  constructor(
    private readonly lab: Lab,
    private readonly flags: RunFlags,
    private readonly series: Series,
    private readonly trace?: Tracer,
  ) {}

  async follow(): Promise<void> {
    const stopListening = onInterrupt(() => {
      say(STOPPING);
      this.#stop.abort(new Error("The series was stopped."));
    });
    try {
      const { series } = this;
      await this.#measureAll(await series.left());
      while (series.lot !== undefined && series.serials.length === 0) {
        const serial = await this.#input.ask(
          "\nScan or type the next unit's serial number. An empty line ends the lot.",
          this.#stop.signal,
        );
        if (!serial) break;
        await this.#measureAll(series.conditions.map((conditions) => ({ serial, conditions })));
      }
    } finally {
      stopListening();
      this.#input.close();
    }
  }

  async #measureAll(members: readonly SeriesMember[]): Promise<void> {
    const skipped = new Set<string | undefined>();
    for (const member of members) {
      if (!skipped.has(member.serial) && (await this.#measure(member)) === "skipped") skipped.add(member.serial);
    }
  }

  async #measure(member: SeriesMember, anew = false): Promise<"measured" | "skipped"> {
    const { signal } = this.#stop;
    const progress = new Progress();
    let skipped = false;
    const skip = () => {
      skipped = true;
      handle.stop();
    };
    const operator = new TerminalOperator(this.#input, this.series.lot === undefined ? undefined : skip);
    say(`\n=== ${nameOf(member)} ===`);
    const handle = this.series.run(member, { operator, signal, trace: this.trace, anew });
    operator.attend(handle);
    handle.events.subscribe((event) => {
      progress.show(event);
      if (event.type === "started") this.lastRun = event.run.id;
    });
    let outcome: RunOutcome;
    try {
      outcome = await handle.done.finally(() => progress.end());
    } catch (error) {
      // Before it is stored, a run fails for its recipe or its bench, and so would the next.
      if (signal.aborted || !progress.unfinished || progress.unsafe.length > 0)
        throw progress.explain(error, Boolean(this.flags.store));
      if (skipped) return "skipped";
      return this.#afterError(member, error, progress);
    }
    await this.#report(member, outcome);
    if (outcome.run.unsafe) throw new Error(outcome.run.unsafe.map((message) => `NOT SAFE: ${message}`).join("\n"));
    const failed = outcome.result.verdict && outcome.result.verdict.outcome !== "pass";
    if (!failed || !process.stdin.isTTY || this.series.serials.length === 0 || outcome.run.simulated) return "measured";
    const answer = await this.#input.ask("Press Enter to go on, or type r to repeat this unit.", signal);
    return /^r/i.test(answer ?? "") ? this.#measure(member, true) : "measured";
  }

  /** Bad readings may be this unit's own. Whether to go on after any other error is for a person to say. */
  async #afterError(member: SeriesMember, error: unknown, progress: Progress): Promise<"measured" | "skipped"> {
    const asks = process.stdin.isTTY && this.series.lot !== undefined;
    if (!asks && !(isInputError(error) && this.series.lot !== undefined))
      throw progress.explain(error, Boolean(this.flags.store));
    say(`error: ${messageOf(error)}`);
    const question = "Press Enter to try the step again, or type r to repeat the whole unit, or s to skip it.";
    const answer = asks ? ((await this.#input.ask(question, this.#stop.signal)) ?? "s") : "s";
    return /^s/i.test(answer) ? "skipped" : this.#measure(member, /^r/i.test(answer));
  }

  async #report(member: SeriesMember, outcome: RunOutcome): Promise<void> {
    const { run, result } = outcome;
    for (const { message } of result.warnings) {
      // One that every unit has would bury those that only one has.
      if (!this.#said.has(message)) say(`warning: ${message}`);
      this.#said.add(message);
    }
    const warned = result.warnings.filter(({ code }) => code !== "simulated").length;
    const facts = [
      result.verdict?.outcome.toUpperCase() ?? [],
      headlineText(run.summary?.headline),
      warned > 0 ? `${warned} warning(s)` : [],
    ];
    say(`${nameOf(member)}: ${facts.flat().join(", ")}`);
    for (const { outcome: each, message } of result.verdict?.limits ?? []) if (each !== "pass") say(`  ${message}`);
    if (!this.flags.out) return;
    const folder = await unitFolder(this.flags.out, run);
    await prepareFolder(folder);
    await writeOutput(this.lab, run.id, folder);
  }
}

/** Measures what is left of a series, and prints the lot or the family. */
export async function followSeries(lab: Lab, flags: RunFlags, series: Series): Promise<void> {
  const follower = await withTrace(flags, async (trace) => {
    const each = new SeriesFollower(lab, flags, series, trace);
    await each.follow();
    return each;
  });
  say("");
  if (series.lot !== undefined) {
    const lot = await lab.lot(series.lot);
    await printLot(lot, flags.json);
    // Units from before a kill count too.
    const own = lot.units.filter(({ serial }) => series.serials.length === 0 || series.serials.includes(serial ?? ""));
    const missed = own.some(
      ({ verdict, status }) => verdict === "fail" || status === "failed" || (flags.requirePass && verdict !== "pass"),
    );
    if (missed) process.exitCode = EXIT.limitMissed;
  } else if (follower.lastRun) {
    const family = await lab.family(follower.lastRun);
    await printFamily(family, flags);
    if (family.members.some((member) => statusOf(member, flags.requirePass) === EXIT.limitMissed))
      process.exitCode = EXIT.limitMissed;
  }
}
