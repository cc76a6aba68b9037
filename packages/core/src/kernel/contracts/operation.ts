import type { Capabilities, CapabilityName, Demand } from "./capabilities.js";
import type { JsonObject } from "./json.js";
import type { Action } from "./plan.js";
import type { Reading } from "./reading.js";

export interface Need {
  role: string;
  capability: CapabilityName;
  /** The role that stands in when the bench file does not bind `role`. */
  otherwise?: string;
  /** What will be asked of it, besides the run's frequencies. The capability checks that before the first step. */
  demand?: Partial<Demand>;
  /** A sentence that is added to a refusal of the demand, to name the recipe's key behind it. */
  remedy?: string;
}

export interface OperationContext {
  runId: string;
  signal: AbortSignal;
  /** A capability that the operation `needs`. */
  use<Name extends CapabilityName>(role: string, capability: Name): Capabilities[Name];
  /** A reading that the run has already. */
  reading<Stored extends Reading>(name: string): Stored;
  /** Switches every source off. */
  safeState(): Promise<void>;
  /** Waits by the bench's clock. The engine always gives it. */
  sleep?(seconds: number): Promise<void>;
}

/** A verb of plans: it turns a request into calls of capabilities, perhaps of several instruments. */
export interface Operation<Request extends JsonObject = JsonObject> {
  name: string;
  /** Name the instrument that takes the reading last: its accuracy wins. */
  needs(request: Request): readonly Need[];
  /** Expected bench time. `previous` is this operation's last request in the plan. */
  seconds(request: Request, previous?: Request): number;
  /** The part of the request that must be the same for another run to reuse the reading. */
  settings?(request: Request): JsonObject;
  /** May be called again after a failure. */
  run(request: Request, context: OperationContext): Promise<Reading | undefined>;
  /** Fails if the instruments no longer hold what a stored reading of this operation stands for. */
  verify?(reading: Reading, context: OperationContext): Promise<void>;
}

export function defineOperation<Request extends JsonObject>(
  operation: Operation<Request>,
): Operation<Request> & { request(request: Request): Action } {
  return { ...operation, request: (request) => ({ operation: operation.name, request }) };
}
