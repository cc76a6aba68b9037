import {
  InputError,
  messageOf,
  type RunHandle,
  RunStopped,
  type Series,
  type SeriesAttendant,
  type SeriesMember,
  type Tracer,
} from "@noisewave/core";
import type { LiveRun } from "./live-run.js";
import { isActive, type LiveState, type Phase, type Question, type SeriesState } from "./protocol.js";

const MOST_RECENT = 6;
const ANSWERS: Record<Question["kind"], string[] | undefined> = {
  serial: undefined,
  missed: ["next", "repeat"],
  error: ["retry", "repeat", "skip"],
};

export interface SeriesChoice {
  /** Default: those that are left. */
  members?: readonly SeriesMember[];
  /** Whether to ask for further serial numbers. Default: if the lot lists none. */
  asks?: boolean;
}

type Setting = SeriesChoice & { trace?: Tracer; onRun?(handle: RunHandle): void };

/** Over all series, so that an answer which comes late fits no other question. */
let questions = 0;

/** A lot or a sweep in the page, which answers its questions. */
export class LiveSeries {
  readonly done: Promise<void>;
  readonly #stop = new AbortController();
  readonly #shown: SeriesState;
  #end: { phase: Phase; error?: string } | undefined;
  #answer = (_: string) => {};
  #skip = () => {};

  constructor(
    private readonly run: LiveRun,
    private readonly series: Series,
    private readonly setting: Setting,
  ) {
    this.#shown = { lot: series.lot, recent: [], toRepeat: [] };
    this.done = this.#measure();
    this.done.then(
      () => this.#finish({ phase: "done" }),
      (error) => this.#finish({ phase: error instanceof RunStopped ? "stopped" : "failed", error: messageOf(error) }),
    );
  }

  get state(): LiveState {
    const { phase, ...state } = this.run.state;
    const between = this.#shown.question ? "asking" : "starting";
    const { phase: shown, error } = this.#end ?? { phase: isActive(phase) ? phase : between };
    return { ...state, phase: shown, error, series: this.#shown };
  }

  /** A serial number, or nothing to end the lot; or one of the question's `ANSWERS`. */
  answer(id: number, answer: string): void {
    const { question } = this.#shown;
    if (question?.id !== id) throw new InputError("That question is no longer open. Look at the present one.");
    const allowed = ANSWERS[question.kind];
    if (allowed?.includes(answer) === false) throw new InputError(`Answer with one of ${allowed.join(", ")}.`);
    // A scanner may frame a code with control characters.
    this.#answer(answer.replace(/\p{Cc}/gu, "").trim());
  }

  skip(serial: string): void {
    if (this.#shown.member?.serial !== serial || !isActive(this.run.state.phase))
      throw new InputError(`The unit ${serial} is not being measured.`);
    this.#skip();
  }

  /** At once if the lot is waiting for a serial number, and otherwise after the units that are listed. */
  repeat(serial: string): void {
    const { question, recent, toRepeat } = this.#shown;
    if (!recent.some((each) => each.serial === serial)) throw new InputError(`${serial} is not a recent unit.`);
    if (question?.kind === "serial") this.#answer(serial);
    else if (!toRepeat.includes(serial)) toRepeat.push(serial);
  }

  async stop(): Promise<void> {
    void this.run.stop();
    this.#stop.abort(new RunStopped(`The ${this.series.lot === undefined ? "sweep" : "lot"} was stopped.`));
    await this.done.catch(() => {});
  }

  async #measure(): Promise<void> {
    const { series, setting } = this;
    const shown = this.#shown;
    const members = setting.members ?? (await series.left());
    const asks = setting.asks ?? series.serials.length === 0;
    const attendant: SeriesAttendant = {
      signal: this.#stop.signal,
      start: (member, begin, skip) => {
        shown.member = member;
        shown.left = members.includes(member) ? members.length - members.indexOf(member) - 1 : undefined;
        this.#skip = skip;
        const handle = this.run.start((operator) => begin({ operator, trace: setting.trace }));
        setting.onRun?.(handle);
        return handle;
      },
      finished: (member, { run }) => {
        shown.recent = [{ ...member, run: run.id, ...run.summary }, ...shown.recent].slice(0, MOST_RECENT);
      },
      // The question for the next serial number shows the verdict too.
      repeats: async () => series.lot !== undefined && !asks && (await this.#ask({ kind: "missed" })) === "repeat",
      afterError: async (_, error) =>
        (await this.#ask({ kind: "error", text: messageOf(error) })) as "retry" | "repeat" | "skip",
      nextSerial: async () => shown.toRepeat.shift() ?? ((asks && (await this.#ask({ kind: "serial" }))) || undefined),
    };
    await series.measure(attendant, members);
  }

  #ask(question: Omit<Question, "id">): Promise<string> {
    const { signal } = this.#stop;
    return new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const abort = () => reject(signal.reason);
      signal.addEventListener("abort", abort);
      this.#shown.question = { ...question, id: ++questions };
      this.#answer = (answer) => {
        signal.removeEventListener("abort", abort);
        this.#shown.question = undefined;
        resolve(answer);
      };
    });
  }

  #finish(end: { phase: Phase; error?: string }): void {
    this.#end = end;
    this.#shown.question = undefined;
  }
}
