import type { Json } from "../contracts/json.js";
import { defineOperation } from "../contracts/operation.js";
import type { RecordReading } from "../contracts/reading.js";

/** Stores what a plan decided, so that a resumed or later run goes on with the same choice. */
export const recordDecision = defineOperation<{ value: Json }>({
  name: "record-decision",
  needs: () => [],
  seconds: () => 0,
  run: async ({ value }): Promise<RecordReading> => ({ kind: "record", value }),
});
