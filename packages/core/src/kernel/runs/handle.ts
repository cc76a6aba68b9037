import { filter, map, type Observable, Subject } from "rxjs";
import type { Result } from "../contracts/result.js";
import type { Operator } from "../contracts/wiring.js";
import type { RunOutcome } from "../results/json.js";
import type { Tracer } from "./connections.js";
import { RunControl } from "./control.js";
import type { RunEvent } from "./events.js";
import type { Caller } from "./services.js";

export interface CallerOptions {
  /** Is asked before each change of wiring. A real bench needs one; a simulated one then waits for it too. */
  operator?: Operator;
  signal?: AbortSignal;
  trace?: Tracer;
}

/** A run in progress. It starts after the current tick, so subscribing at once misses nothing. */
export interface RunHandle {
  /** Completes when the run ends, however it ends: `done` tells how. */
  events: Observable<RunEvent>;
  /** Partial results as readings arrive, then the values that await their intervals, then the complete one. It errors if the run does. */
  results: Observable<Result>;
  /** The share of the Monte Carlo trials that is done, from 0 to 1, up to ten times a second. It completes as `events` does. */
  trials: Observable<number>;
  /** Rejects with an `InputError`, an `InstrumentError`, `RunStopped`, or the store's error. By then the instruments are safe. */
  done: Promise<RunOutcome>;
  /** Holds the run after the present step. */
  pause(): void;
  proceed(): void;
  /**
   * After the present step, or in place of the wiring that is being asked for, measures these readings again: by default
   * the last step's. It gives the names of all that are replaced. If it rejects, the run goes on as it was.
   */
  redo(...readings: string[]): Promise<string[]>;
  /** At once. The run can be resumed. */
  stop(): void;
}

export function startRun(
  { operator, signal, trace }: CallerOptions,
  work: (caller: Caller) => Promise<RunOutcome>,
): RunHandle {
  const [events, failing, control] = [new Subject<RunEvent>(), new Subject<RunEvent>(), new RunControl(signal)];
  const emit = (event: RunEvent) => {
    events.next(event);
    failing.next(event);
  };
  const trials = new Subject<number>();
  const trialsDone = (share: number) => trials.next(share);
  const done = Promise.resolve().then(() => work({ control, operator, trace, emit, trialsDone }));
  done
    .then(
      () => failing.complete(),
      (error) => failing.error(error),
    )
    .finally(() => {
      control.refuseRedos();
      events.complete();
      trials.complete();
    });
  return {
    events: events.asObservable(),
    results: failing.pipe(
      filter((event) => event.type === "results"),
      map(({ result }) => result),
    ),
    trials: trials.asObservable(),
    done,
    pause: () => control.pause(),
    proceed: () => control.proceed(),
    redo: (...readings) => control.redo(readings),
    stop: () => control.stop(),
  };
}
