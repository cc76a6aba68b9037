import { borrow } from "@noisewave/rf";
import type { Errors } from "../contracts/reading-spec.js";
import type { Message, StageContext, Where } from "../contracts/stage.js";
import type { Input } from "./inputs.js";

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
  trial?: { errors?: Errors };
}

const everywhere: Where = () => true;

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
  /** The readings that it has taken in. */
  readonly inputs: Input[] = [];
  /** By block: what the stages said of how its traces fluctuate together. */
  readonly coherences = new Map<unknown, () => Float64Array>();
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
      warn: (code, message, where = everywhere, how) =>
        this.find(how?.doubtful ? "doubt" : "warn", code, message, where),
      refuse: (code, message, where = everywhere) => this.find("refuse", code, message, where),
      discard: (code, message, where = everywhere) => this.find("discard", code, message, where),
      fluctuateTogether: (reading, coherence) => void this.coherences.set(reading, coherence),
    };
  }

  /** The column with NaN at the points that are dropped so far. */
  withoutDropped(values: Float64Array): Float64Array {
    let p = this.dropped.indexOf(1);
    if (p < 0) return values;
    const column = borrow(values.length);
    column.set(values);
    for (; p >= 0; p = this.dropped.indexOf(1, p + 1)) column[p] = Number.NaN;
    return column;
  }

  protected find(effect: Finding["effect"], code: string, message: Message, where: Where): void {
    const { dropped } = this;
    // A stage that goes on after a miss has caught it, and now speaks of a reading that it does not have.
    if (this.missed !== undefined) return;
    const points = newsAmong(dropped, where);
    if (effect === "refuse" || effect === "discard") for (const p of points) dropped[p] = 1;
    if (points.length === 0) return;
    const text = typeof message === "string" ? message : message(points[0]);
    const cause = `${code} ${typeof message === "string" ? text : text.replace(/-?\d+\.\d+/g, "")}`;
    this.findings.push({ code, message: text, cause, effect, points });
  }
}
