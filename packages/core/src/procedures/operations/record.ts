import type { Json } from "../../kernel/contracts/json.js";
import { defineOperation } from "../../kernel/contracts/operation.js";
import type { RecordReading } from "../../kernel/contracts/reading.js";

/** Stores what a plan decided, so that a resumed or later run goes on with the same choice. */
export const recordDecision = defineOperation<{ value: Json }>({
  name: "record-decision",
  needs: () => [],
  seconds: () => 0,
  run: async ({ value }): Promise<RecordReading> => ({ kind: "record", value }),
});
