import { type MonoTypeOperatorFunction, map, type Observable, of } from "rxjs";
import type { Method } from "../contracts/method.js";
import type { Stage } from "../contracts/stage.js";
import type { BlockState } from "./block-context.js";

/** The stream's unit: one block of points, with all that is known of them so far. */
export interface Frame extends BlockState {
  values: Record<string, unknown>;
  /** True while readings are still to come. A stage that reads what is not in `values` is then passed over. */
  partial: boolean;
  columns: Map<string, Float64Array | Float64Array[]>;
}

const NOT_YET = Symbol("not yet");

const waitingFor = (values: Frame["values"]): Frame["values"] =>
  new Proxy(values, {
    get(target, key) {
      if (typeof key === "string" && !Object.hasOwn(target, key)) throw NOT_YET;
      return Reflect.get(target, key);
    },
  });

function columnOf(name: string, value: unknown, { dropped }: Frame): Float64Array {
  if (!(value instanceof Float64Array) || value.length !== dropped.length) {
    throw new TypeError(`The column ${name} must be a Float64Array with one value a point`);
  }
  return dropped.includes(1) ? value.map((x, p) => (dropped[p] ? Number.NaN : x)) : value;
}

function stageOperator({ name, run }: Stage, columns: Method["columns"]): MonoTypeOperatorFunction<Frame> {
  return map((frame) => {
    let added: unknown;
    try {
      added = run(frame.partial ? waitingFor(frame.values) : frame.values, frame.context);
    } catch (error) {
      if (error === NOT_YET) return frame;
      throw error;
    }
    for (const [key, value] of Object.entries(added ?? {})) {
      if (Object.hasOwn(frame.values, key))
        throw new TypeError(`The stage "${name}" returns ${key}, but that name is taken`);
      frame.values[key] = value;
      if (value === undefined || !Object.hasOwn(columns, key)) continue;
      frame.columns.set(
        key,
        Array.isArray(value) ? value.map((item) => columnOf(key, item, frame)) : columnOf(key, value, frame),
      );
    }
    return frame;
  });
}

/** A method's stages as one RxJS operator. */
export function stagesOf({ stages, columns }: Method): MonoTypeOperatorFunction<Frame> {
  const operators = stages.map((stage) => stageOperator(stage, columns));
  return (frames: Observable<Frame>) => operators.reduce((stream, operator) => stream.pipe(operator), frames);
}

/** Stages are synchronous, so a frame is through them when this returns. */
export function runFrame(stages: MonoTypeOperatorFunction<Frame>, frame: Frame): Frame {
  let failure: { error: unknown } | undefined;
  of(frame)
    .pipe(stages)
    .subscribe({
      error(error) {
        failure = { error };
      },
    });
  if (failure) throw failure.error;
  return frame;
}
