import virtual from "@noisewave/virtual-bench";
import { onTestFinished } from "vitest";
import { testLab } from "./lab.support.js";

/** A lab whose virtual bench outlives its runs, so that a test can look behind the instruments and break them. */
export function watchedLab(options = {}) {
  const [provider] = virtual.benches;
  const watched = { bench: undefined, file: { watched: options } };
  async function start(parsed, context) {
    watched.bench ??= await provider.start(parsed, context);
    return { ...watched.bench, close: async () => {} };
  }
  onTestFinished(() => watched.bench?.close());
  const lab = testLab({ plugins: [{ name: "watched", benches: [{ ...provider, name: "watched", start }] }] });
  return Object.assign(watched, { lab, live: () => watched.bench.state().supply.map(({ on }) => on) });
}

/** Starts a run, and gathers its events. */
export function follow(handle, onEvent = (_event) => {}) {
  const events = [];
  handle.events.subscribe((event) => {
    events.push(event);
    onEvent(event);
  });
  const warnings = () => events.flatMap(({ warning }) => warning ?? []);
  return { handle, events, warnings, done: handle.done };
}
