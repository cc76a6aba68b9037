import { InputError, type Operator, type RunHandle, type Series, type Tracer } from "@noisewave/core";
import { LiveRun } from "./live-run.js";
import { LiveSeries, type SeriesChoice } from "./live-series.js";
import { isActive, type LiveState } from "./protocol.js";

export interface LiveListeners {
  /** Told of each run that the page starts and of each run of a series, with the run's ID if it resumes or redoes one. */
  onRun?(handle: RunHandle, resumed?: string): void;
  /** Told of each lot or sweep. `done` rejects if that is stopped or fails. */
  onSeries?(series: Series, done: Promise<void>): void;
}

/** What the console is doing, or did last: a single run, or a series of them. */
export class Live {
  readonly run = new LiveRun();
  #series: LiveSeries | undefined;

  constructor(private readonly setting: LiveListeners & { trace?: Tracer }) {}

  get state(): LiveState {
    return this.#series?.state ?? this.run.state;
  }

  /** A run whose caller follows it. */
  attach(begin: (operator: Operator) => RunHandle): RunHandle {
    this.#makeRoom();
    return this.run.start(begin);
  }

  startRun(begin: (operator: Operator) => RunHandle, resumed?: string): void {
    const handle = this.attach(begin);
    this.setting.onRun?.(handle, resumed);
  }

  startSeries(series: Series, choice: SeriesChoice = {}): void {
    this.#makeRoom();
    this.run.clear();
    this.#series = new LiveSeries(this.run, series, { ...this.setting, ...choice });
    this.setting.onSeries?.(series, this.#series.done);
  }

  lot(): LiveSeries {
    const { phase, series } = this.state;
    if (!this.#series || series?.lot === undefined || !isActive(phase)) throw new InputError("No lot is in progress.");
    return this.#series;
  }

  /** Resolves once the instruments are safe. */
  stop(): Promise<void> {
    return (this.#series ?? this.run).stop();
  }

  #makeRoom(): void {
    if (isActive(this.state.phase)) throw new InputError("A run is in progress. Wait for it, or stop it.");
    this.#series = undefined;
  }
}
