import "reflect-metadata";
import { randomUUID } from "node:crypto";
import { inject, injectable } from "tsyringe";
import type { Step } from "../contracts/plan.js";
import { SERVICES, type Services } from "../contracts/services.js";
import type { Operator, Wiring } from "../contracts/wiring.js";
import { describeWiring, sameWiring } from "../wiring/describe.js";
import type { Bench } from "./bench.js";
import { Connections } from "./connections.js";
import { HookRunner } from "./hook-runner.js";
import { type Caller, INTERNAL } from "./services.js";
import { StepRunner } from "./step-runner.js";

/** Knows how the bench is wired, and has the operator change that. */
@injectable()
export class Rewiring {
  /** As the plan has it, and as the hooks made it. Undefined while nobody knows. */
  present: { planned: Wiring; asked: Wiring; id: string } | undefined;

  constructor(
    @inject(INTERNAL.caller) private readonly caller: Caller,
    @inject(INTERNAL.bench) private readonly bench: Bench,
    @inject(SERVICES.events) private readonly events: Services["events"],
    @inject(SERVICES.operator) private readonly operator: Operator,
    @inject(Connections) private readonly connections: Connections,
    @inject(StepRunner) private readonly steps: StepRunner,
    @inject(HookRunner) private readonly hooks: HookRunner,
  ) {}

  /** Gives the bench time that it took, or undefined if the operator asked for a redo instead. */
  async wireFor({ title, wiring: planned }: Step): Promise<number | undefined> {
    if (!planned || sameWiring(planned, this.present?.planned)) return 0;
    const { bench, hooks } = this;
    const { control } = this.caller;
    const start = await bench.seconds();
    await this.steps.persist(() => hooks.beforeRewiring().then(() => this.connections.safeState()));
    const wiring = hooks.wiring(planned);
    const previous = this.present?.asked;
    const instructions = describeWiring(wiring, previous);
    const request = { title, wiring, previous, instructions, automatic: bench.automatic };
    this.present = undefined;
    this.events.emit({ type: "rewire", request });
    if (!(await control.unlessRedone((signal) => this.operator.connect(request, signal)))) return undefined;
    await bench.rewire(wiring, control.signal);
    this.present = { planned, asked: wiring, id: randomUUID().slice(0, 8) };
    return (await bench.seconds()) - start;
  }
}
