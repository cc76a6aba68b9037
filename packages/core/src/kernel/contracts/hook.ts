import type { z } from "zod";
import type { OptionsOf } from "./method.js";
import type { Need, OperationContext } from "./operation.js";
import type { Step } from "./plan.js";
import type { Origin } from "./reading.js";
import type { Wiring } from "./wiring.js";

export interface HookSetting<Options> {
  /** The hook's own recipe keys. */
  options: Options;
  /** True if the recipe says `ambient: measured`. */
  measuresAmbient: boolean;
  /** The run's, such as `serial`. */
  tags: Readonly<Record<string, string>>;
  /** Whether the bench binds that role. */
  has(role: string): boolean;
}

export interface HookContext<Options> extends HookSetting<Options>, Pick<OperationContext, "signal" | "use"> {
  /** Waits, in instrument time. */
  sleep(seconds: number): Promise<void>;
}

/**
 * Something to do around the steps of any method. For each step the order is:
 *
 *     if the wiring changes: beforeRewiring → every instrument's safe state → the operator
 *     beforeStep → the step's actions → afterStep → the reading is stored
 *
 * Hooks go in the order of their plugins, and `beforeRewiring`, `afterStep` and `finish` in reverse. After an instrument's
 * fault they are called again, and a resumed run starts at any step: so ask the instrument for its state, and keep none.
 */
export interface Hook<Options = unknown> {
  name: string;
  /** Recipe keys that every method then takes. A method's own option of the same name takes their place. */
  options?: z.ZodRawShape;
  /**
   * The places where the recipe, as written, lists several values of one of its keys. Each combination is then a run of
   * a sweep, whose recipe has one value there. `name` becomes a tag of that run.
   */
  variations?(
    recipe: Readonly<Record<string, unknown>>,
  ): { name: string; path: (string | number)[]; values: unknown[] }[];
  /** The instruments that it will `use`. They are locked, connected and checked before the first step. */
  needs?(setting: HookSetting<Options>): readonly Need[];
  /** The wiring that the operator is asked for in place of the step's, such as with another accessory. Pure. */
  wiring?(wiring: Wiring, setting: HookSetting<Options>): Wiring;
  beforeRewiring?(context: HookContext<Options>): Promise<void>;
  beforeStep?(step: Step, context: HookContext<Options>): Promise<void>;
  /** What it gives is stored with the step's reading. If it throws, the reading is not stored. */
  afterStep?(step: Step, context: HookContext<Options>): Promise<StepNotes | undefined>;
  /** However the run ends, before the instruments' safe state. A failure counts as a failed safe state. */
  finish?(context: HookContext<Options>): Promise<void>;
}

export type StepNotes = Partial<Pick<Origin, "conditions" | "ambientK">>;

export const defineHook = <Shape extends z.ZodRawShape = Record<never, never>>(
  hook: Hook<OptionsOf<Shape>> & { options?: Shape },
): Hook => hook as Hook;
