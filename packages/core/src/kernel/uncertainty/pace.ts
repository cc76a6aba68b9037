import { setImmediate } from "node:timers/promises";

/** A long computation, which yields wherever it can be interrupted. */
export type Work<Outcome> = Generator<void, Outcome, void>;

/** The longest that requests and signals should wait. */
const SLICE_MS = 20;

/** Does the work a slice at a time, and lets the event loop turn in between. `between` may throw to end it. */
export async function paced<Outcome>(work: Work<Outcome>, between?: () => void): Promise<Outcome> {
  for (let endMs = performance.now() + SLICE_MS; ; ) {
    const step = work.next();
    if (step.done) return step.value;
    if (performance.now() < endMs) continue;
    await setImmediate();
    between?.();
    endMs = performance.now() + SLICE_MS;
  }
}

export function atOnce<Outcome>(work: Work<Outcome>): Outcome {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
