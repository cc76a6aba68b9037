import type { TunerDescription, TunerPosition } from "../../kernel/contracts/capabilities.js";
import { defineOperation } from "../../kernel/contracts/operation.js";
import type { RecordReading } from "../../kernel/contracts/reading.js";
import { TUNER_MOVE_SECONDS } from "./timing.js";

const needs = () => [{ role: "tuner", capability: "tuning" } as const];

const inWords = (positions: readonly TunerPosition[] = []): string =>
  positions.map(({ carriage, probe }) => `carriage ${carriage}, probe ${probe}`).join("; ");

export const describeTuner = defineOperation<Record<string, never>>({
  name: "describe-tuner",
  needs,
  seconds: () => 0,
  run: async (_, { use }): Promise<RecordReading<TunerDescription>> => ({
    kind: "record",
    value: await use("tuner", "tuning").describe(),
  }),
});

export const moveTuner = defineOperation<{ positions: readonly TunerPosition[] }>({
  name: "move-tuner",
  needs,
  seconds: ({ positions }, previous) => (inWords(positions) === inWords(previous?.positions) ? 0 : TUNER_MOVE_SECONDS),
  settings: ({ positions }) => ({ tunerPosition: inWords(positions) }),
  async run({ positions }, { use }) {
    await use("tuner", "tuning").moveTo(positions);
    return undefined;
  },
});
