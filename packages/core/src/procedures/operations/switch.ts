import { defineOperation } from "../../kernel/contracts/operation.js";
import type { RecordReading } from "../../kernel/contracts/reading.js";

/** A mechanical switch's travel and settling, and the reading back. */
const SWITCHING_SECONDS = 0.1;

const needs = () => [{ role: "switch", capability: "sourceSwitching" } as const];

/** The reading holds each path's number of positions. */
export const describeSwitch = defineOperation<Record<string, never>>({
  name: "describe-switch",
  needs,
  seconds: () => 0,
  async run(_, { use }): Promise<RecordReading<number[]>> {
    const { paths } = await use("switch", "sourceSwitching").describe();
    return { kind: "record", value: paths.map(({ positions }) => positions) };
  },
});

/** One position a path, from the first, counted from 1. */
export const selectSources = defineOperation<{ positions: readonly number[] }>({
  name: "select-sources",
  needs,
  seconds: () => SWITCHING_SECONDS,
  async run({ positions }, { use }) {
    await use("switch", "sourceSwitching").select(positions);
    return undefined;
  },
});
