import {
  InputError,
  messageOf,
  type Operator,
  type Reading,
  type Result,
  type RunEvent,
  type RunHandle,
  type RunRecord,
  RunStopped,
  type WiringRequest,
} from "@noisewave/core";
import { readingWords } from "./key-words.js";
import { planView, wiringView } from "./plan-view.js";
import { isActive, type LiveState, type Phase, type PlanView, type ReadingView, type RunView } from "./protocol.js";
import { takeOf } from "./reading-view.js";
import { runView } from "./run-view.js";

const MOST_NOTICES = 20;

/** The console's one run at a time. All its state is here and none in the page, so a page may come and go. */
export class LiveRun {
  plan: PlanView | undefined;
  #state: LiveState = { phase: "idle", held: false, notices: [], planVersion: 0, readingVersion: 0, resultVersion: 0 };
  #handle: RunHandle | undefined;
  #record: RunRecord | undefined;
  #result: Result | undefined;
  /** The parts so far of the reading that came last. */
  #last: { name: string; parts: Reading[] } | undefined;
  #inStep = false;
  #prompts = 0;
  #answer = () => {};

  get state(): LiveState {
    const { phase, held } = this.#state;
    const holding: Phase = this.#inStep ? "pausing" : "paused";
    return { ...this.#state, phase: held && phase === "measuring" ? holding : phase };
  }

  /** The results so far. */
  get view(): RunView | undefined {
    const [run, result] = [this.#record, this.#result];
    return (
      run &&
      runView({ run, result: result ?? { frequencyHz: run.frequencyHz, complete: false, columns: {}, warnings: [] } })
    );
  }

  get lastReading(): ReadingView | undefined {
    const { name = "", parts = [] } = this.#last ?? {};
    return parts.length > 0 ? { name, simulated: this.#record?.simulated === true, takes: [takeOf(parts)] } : undefined;
  }

  /** Forgets the last run. */
  clear(): void {
    const { planVersion, readingVersion, resultVersion } = this.#state;
    this.#state = {
      phase: "idle",
      held: false,
      notices: [],
      planVersion: planVersion + 1,
      readingVersion: readingVersion + 1,
      resultVersion: resultVersion + 1,
    };
    this.#record = this.#result = this.#last = this.plan = undefined;
    this.#inStep = false;
  }

  start(begin: (operator: Operator) => RunHandle): RunHandle {
    const handle = begin({ connect: (request, signal) => this.#ask(request, signal) });
    this.clear();
    this.#state.phase = "starting";
    this.#handle = handle;
    handle.events.subscribe((event) => this.#note(event));
    handle.trials.subscribe((share) => {
      this.#state.trials = share;
    });
    handle.done.then(
      () => this.#end("done"),
      (error) => this.#end(error instanceof RunStopped ? "stopped" : "failed", messageOf(error)),
    );
    return handle;
  }

  confirm(prompt: number): void {
    if (this.#state.prompt?.id !== prompt || this.#state.phase !== "waiting")
      throw new InputError("That wiring is no longer asked for. Look at the present step.");
    this.#answer();
  }

  hold(held: boolean): void {
    if (!isActive(this.#state.phase)) return;
    this.#state.held = held;
    if (held) this.#handle?.pause();
    else this.#handle?.proceed();
  }

  /** It takes effect after the present step, which may last minutes, so the outcome is a notice. */
  redo(readings: readonly string[]): void {
    if (!this.#handle || !isActive(this.#state.phase))
      throw new InputError("No run is in progress. Redo the reading from the run's page.");
    this.#handle.redo(...readings).then(
      (replaced) => {
        if (replaced.includes(this.#last?.name ?? "")) this.#last = undefined;
        this.#state.readingVersion++;
        this.#notify(`To be measured again: ${replaced.map(readingWords).join("; ")}. The old readings are kept.`);
      },
      (error) => this.#notify(messageOf(error)),
    );
  }

  /** Resolves once the instruments are safe. */
  async stop(): Promise<void> {
    if (!isActive(this.#state.phase)) return;
    this.#state.phase = "stopping";
    this.#handle?.stop();
    await this.#handle?.done.catch(() => {});
  }

  #ask({ title, wiring, previous, instructions }: WiringRequest, signal: AbortSignal): Promise<void> {
    return new Promise<void>((resolve, reject) => {
      signal.throwIfAborted();
      const finish = () => {
        signal.removeEventListener("abort", finish);
        this.#state.prompt = undefined;
        this.#enter("measuring");
        if (signal.aborted) reject(signal.reason);
        else resolve();
      };
      signal.addEventListener("abort", finish);
      this.#answer = finish;
      this.#inStep = true;
      this.#state.prompt = { id: ++this.#prompts, title, ...wiringView(wiring, previous, instructions) };
      this.#enter("waiting");
    });
  }

  #notify(text: string): void {
    this.#state.notices = [...this.#state.notices, text].slice(-MOST_NOTICES);
  }

  #enter(phase: Phase): void {
    if (this.#state.phase !== "stopping") this.#state.phase = phase;
  }

  #end(phase: Phase, error?: string): void {
    Object.assign(this.#state, { phase, error, held: false, prompt: undefined });
  }

  #note(event: RunEvent): void {
    const state = this.#state;
    switch (event.type) {
      case "started":
        this.#record = event.run;
        state.run = { id: event.run.id, method: event.run.method, simulated: event.run.simulated };
        state.resultVersion++;
        return;
      case "plan": {
        const [plan, earlier] = [planView(event.plan, event.done), this.plan?.stages ?? []];
        const past = earlier.filter(({ first }) => first < event.done);
        const cut = past.map((stage) => ({ ...stage, count: Math.min(stage.count, event.done - stage.first) }));
        const spent = state.progress ? state.progress.seconds - state.progress.secondsLeft : 0;
        this.plan = { ...plan, stages: [...cut, ...plan.stages] };
        state.progress = {
          done: event.done,
          total: plan.steps,
          seconds: spent + plan.seconds,
          secondsLeft: plan.seconds,
        };
        state.planVersion++;
        this.#enter("measuring");
        return;
      }
      case "step":
        this.#inStep = true;
        if (state.progress)
          Object.assign(state.progress, { done: event.index, secondsLeft: event.secondsLeft, title: event.title });
        return;
      case "reading":
        if (this.#last?.name !== event.name) this.#last = { name: event.name, parts: [] };
        if (event.reading) this.#last.parts.push(event.reading);
        state.readingVersion++;
        this.#inStep = false;
        if (state.progress) state.progress.done++;
        return;
      case "retry":
      case "warning":
        this.#notify(
          event.type === "retry" ? `${event.message}. Trying again (${event.attempt}).` : event.warning.message,
        );
        return;
      case "results":
        this.#result = event.result;
        state.resultVersion++;
        return;
      case "analysing":
        this.#enter("analysing");
    }
  }
}
