import "reflect-metadata";
import { isInputError } from "@noisewave/rf";
import { inject, Lifecycle, scoped } from "tsyringe";
import type { Hook, HookContext, HookSetting, StepNotes } from "../contracts/hook.js";
import type { Need } from "../contracts/operation.js";
import type { Step } from "../contracts/plan.js";
import type { Wiring } from "../contracts/wiring.js";
import { isInstrumentError, messageOf } from "../errors.js";
import type { Bench, BenchSetting } from "./bench.js";
import { Connections } from "./connections.js";
import type { PreparedRun } from "./prepare.js";
import { INTERNAL } from "./services.js";

interface ActiveHook {
  hook: Hook;
  setting: HookSetting<unknown>;
  needs: readonly Need[];
}

/** Calls the plugins' hooks, in the order that `Hook` describes. */
@scoped(Lifecycle.ContainerScoped)
export class HookRunner {
  readonly #hooks: ActiveHook[];

  constructor(
    @inject(INTERNAL.run) { dataset: { recipe }, run: { tags } }: PreparedRun,
    @inject(INTERNAL.setting) private readonly setting: BenchSetting,
    @inject(INTERNAL.bench) private readonly bench: Bench,
    @inject(Connections) private readonly connections: Connections,
  ) {
    const measuresAmbient = recipe.common.ambient === "measured";
    this.#hooks = recipe.hooks.map(({ hook, options }) => {
      const setting = { options, tags, measuresAmbient, has: (role: string) => bench.bindings.has(role) };
      return { hook, setting, needs: [] };
    });
  }

  /** Asks each hook what it needs, which may refuse the recipe or the bench. */
  gatherNeeds(): Need[] {
    for (const active of this.#hooks) active.needs = active.hook.needs?.(active.setting) ?? [];
    return this.#hooks.flatMap(({ needs }) => needs);
  }

  wiring(planned: Wiring): Wiring {
    return this.#hooks.reduce((wiring, { hook, setting }) => hook.wiring?.(wiring, setting) ?? wiring, planned);
  }

  async beforeRewiring(): Promise<void> {
    for (const active of this.#hooks.toReversed())
      await this.#call(active, (context) => active.hook.beforeRewiring?.(context));
  }

  async beforeStep(step: Step): Promise<void> {
    for (const active of this.#hooks) await this.#call(active, (context) => active.hook.beforeStep?.(step, context));
  }

  async afterStep(step: Step): Promise<StepNotes> {
    const notes: StepNotes = {};
    for (const active of this.#hooks.toReversed()) {
      const { ambientK, conditions } =
        (await this.#call(active, (context) => active.hook.afterStep?.(step, context))) ?? {};
      if (ambientK !== undefined) notes.ambientK = ambientK;
      if (conditions?.length) notes.conditions = [...conditions, ...(notes.conditions ?? [])];
    }
    return notes;
  }

  /** One task a hook, for `Connections.release`. A hook whose instruments this run never held is passed over. */
  finishers(): { what: string; run(): Promise<void> }[] {
    const held = ({ role, otherwise = role }: Need) =>
      role in this.connections.snapshots || otherwise in this.connections.snapshots;
    return this.#hooks
      .filter(({ hook, needs }) => hook.finish && needs.every(held))
      .toReversed()
      .map((active) => ({
        what: `The hook ${active.hook.name} could not finish`,
        run: () => this.#call(active, (context) => active.hook.finish?.(context)),
      }));
  }

  async #call<T>(
    { hook, setting, needs }: ActiveHook,
    work: (context: HookContext<unknown>) => T,
  ): Promise<Awaited<T>> {
    const { connections, bench } = this;
    const { signal } = connections;
    const sleep = (seconds: number) => bench.sleep(seconds, signal);
    try {
      return await connections.using(needs, async (use) => work({ ...setting, signal, sleep, use }));
    } catch (error) {
      if (isInputError(error) || isInstrumentError(error) || signal.aborted) throw error;
      const plugin = this.setting.scope.ownerOf("hooks", hook.name);
      throw new Error(`The hook ${hook.name}, from the plugin ${plugin}, failed: ${messageOf(error)}`, {
        cause: error,
      });
    }
  }
}
