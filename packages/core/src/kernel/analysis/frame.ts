import type { Errors } from "../contracts/reading-spec.js";
import type { Message, StageContext, Where } from "../contracts/stage.js";

/** What a stage or a reading's check said of some points of a frame. */
export interface Finding {
  code: string;
  message: string;
  /** The same for findings that differ only in their figures. */
  cause: string;
  effect: "warn" | "doubt" | "refuse" | "discard";
  points: number[];
}

export interface FrameSetting {
  options: unknown;
  frequencyHz: Float64Array;
  ambientK: Float64Array;
  /** A Monte Carlo trial keeps no findings. */
  trial?: { errors?: Errors; coherences?: Map<object, Float64Array> };
}

/** A point that is dropped already has its cause, and what follows from it is no news. */
function newsAmong(dropped: Uint8Array, where: Where): number[] {
  const points: number[] = [];
  for (let p = 0; p < dropped.length; p++) if (!dropped[p] && where(p)) points.push(p);
  return points;
}

/** A block of points, with all that is known of them so far. It is what flows through the stages. */
export class Frame {
  /** The readings by their keys in `data`, and then what the stages add. */
  readonly values: Record<string, unknown> = {};
  readonly columns = new Map<string, Float64Array | Float64Array[]>();
  /** 1 at each point that has been refused or discarded. */
  readonly dropped: Uint8Array;
  readonly findings: Finding[] = [];
  readonly context: StageContext;
  /** The keys of the readings that are still to come. */
  awaited: ReadonlySet<string> = new Set();
  /** Whether a stage may list the values while some are awaited. In a stream it may not, since it is never run again. */
  listable = false;
  /** By stage: what it returned, or the value that it waits for. */
  readonly progress: ({ added: object } | { waitsFor: string } | undefined)[] = [];
  /** The first value that the running stage asked for in vain. */
  missed: string | undefined;

  constructor({ options, frequencyHz, ambientK, trial }: FrameSetting) {
    this.dropped = new Uint8Array(frequencyHz.length);
    this.context = {
      options,
      points: frequencyHz.length,
      frequencyHz,
      ambientK,
      trial: trial !== undefined,
      errors: trial?.errors,
      warn: (code, message, where, how) => this.#find(how?.doubtful ? "doubt" : "warn", code, message, where),
      refuse: (code, message, where) => this.#find("refuse", code, message, where),
      discard: (code, message, where) => this.#find("discard", code, message, where),
      fluctuateTogether: (reading, coherence) => void trial?.coherences?.set(reading, coherence()),
    };
  }

  #find(effect: Finding["effect"], code: string, message: Message, where: Where = () => true): void {
    const { context, dropped } = this;
    // A stage that goes on after a miss has caught it, and now speaks of a reading that it does not have.
    if (this.missed !== undefined || (context.trial && effect !== "discard")) return;
    const points = newsAmong(dropped, where);
    if (effect === "refuse" || effect === "discard") for (const p of points) dropped[p] = 1;
    if (context.trial || points.length === 0) return;
    const text = typeof message === "string" ? message : message(points[0]);
    const cause = `${code} ${typeof message === "string" ? text : text.replace(/-?\d+\.\d+/g, "")}`;
    this.findings.push({ code, message: text, cause, effect, points });
  }
}
