import type { RunOutcome } from "@noisewave/core";

export const EXIT = { done: 0, failed: 1, badInput: 2, limitMissed: 3 } as const;

/** Of a run that has ended with a result. */
export function statusOf({ run, result }: RunOutcome, requirePass = false): number {
  if (run.unsafe) return EXIT.failed;
  const outcome = result.verdict?.outcome;
  return outcome === "fail" || (requirePass && outcome !== "pass") ? EXIT.limitMissed : EXIT.done;
}
