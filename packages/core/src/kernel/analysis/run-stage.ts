// One stage on one frame. The stream and the Monte Carlo trials both come here.
import { isInputError } from "@noisewave/rf";
import { CORRECTED } from "../contracts/stage.js";
import { messageOf } from "../errors.js";
import type { Recipe } from "../recipes/recipe.js";
import type { Frame } from "./frame.js";

/**
 * The frame's values, for a stage that runs while readings are still to come. Asking for one that is not there throws, to
 * end the stage. It also marks the frame, and that mark decides: a stage's own `catch` cannot undo it.
 */
function guardedValues(frame: Frame): Frame["values"] {
  const demand = (key: string | symbol) => {
    if (typeof key !== "string" || frame.awaited.size === 0 || Object.hasOwn(frame.values, key)) return;
    frame.missed ??= key;
    throw new Error(`${key} is not in yet`);
  };
  const trap =
    <T>(pass: (values: object, key: string | symbol) => T) =>
    (values: object, key: string | symbol): T => {
      demand(key);
      return pass(values, key);
    };
  return new Proxy(frame.values, {
    get: trap(Reflect.get),
    has: trap(Reflect.has),
    getOwnPropertyDescriptor: trap(Reflect.getOwnPropertyDescriptor),
    ownKeys(values) {
      if (!frame.listable) for (const key of frame.awaited) demand(key);
      return Reflect.ownKeys(values);
    },
  });
}

function columnOf(name: string, value: unknown, frame: Frame): Float64Array {
  if (!(value instanceof Float64Array) || value.length !== frame.context.points) {
    throw new TypeError(`The column ${name} must be a Float64Array with one value a point`);
  }
  return frame.withoutDropped(value);
}

/** Adds what a stage returned to the frame's values, and to its columns where it has a column's name. */
export function addValues({ method }: Recipe, frame: Frame, added: object): void {
  if (CORRECTED in added) Object.assign(frame.values, added[CORRECTED]);
  for (const [key, value] of Object.entries(added)) {
    if (Object.hasOwn(frame.values, key)) throw new TypeError(`It returns ${key}, but that name is taken`);
    frame.values[key] = value;
    if (value === undefined || !Object.hasOwn(method.columns, key)) continue;
    const column = Array.isArray(value) ? value.map((item) => columnOf(key, item, frame)) : columnOf(key, value, frame);
    frame.columns.set(key, column);
  }
}

function isDue(frame: Frame, index: number): boolean {
  const progress = frame.progress[index];
  if (!progress) return true;
  return "waitsFor" in progress && (frame.awaited.size === 0 || Object.hasOwn(frame.values, progress.waitsFor));
}

/** An `InputError` is meant for the user as it is. Anything else is the plugin's fault. */
function blame({ method, plugin }: Recipe, index: number, error: unknown): unknown {
  if (isInputError(error)) return error;
  const where = `The stage "${method.stages[index].name}" of the method ${method.name}, from the plugin ${plugin},`;
  return new Error(`${where} failed: ${messageOf(error)}`, { cause: error });
}

/** Runs the method's stage of that index, unless it has run on this frame or still waits for a value. */
export function runStage(recipe: Recipe, index: number, frame: Frame): void {
  if (!isDue(frame, index)) return;
  try {
    const values = frame.awaited.size > 0 ? guardedValues(frame) : frame.values;
    const added = recipe.method.stages[index].run(values, frame.context) ?? {};
    if (frame.missed === undefined) {
      addValues(recipe, frame, added);
      frame.progress[index] = { added };
    }
  } catch (error) {
    if (frame.missed === undefined) throw blame(recipe, index, error);
  }
  if (frame.missed !== undefined) frame.progress[index] = { waitsFor: frame.missed };
  frame.missed = undefined;
}
