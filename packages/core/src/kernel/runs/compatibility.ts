// A raw reading means something only on the instruments, and with the settings, that it was taken with.
import { isDeepStrictEqual } from "node:util";
import { InputError } from "@noisewave/rf";
import type { Snapshot } from "../contracts/instrument.js";
import type { JsonObject } from "../contracts/json.js";
import { leafAt, withParents } from "../readings/tree.js";
import { linkKey } from "../wiring/describe.js";
import type { Schedule } from "./schedule.js";

const shown = (value: unknown): string =>
  value === undefined ? "not set" : typeof value === "string" ? value : JSON.stringify(value);
const plain = (value: unknown): unknown => value && JSON.parse(JSON.stringify(value));

function difference(then: JsonObject, now: JsonObject, keys = Object.keys({ ...then, ...now })): string | undefined {
  const key = keys.find((each) => !isDeepStrictEqual(plain(then[each]), plain(now[each])));
  return key && `${key} was ${shown(then[key])}, and is now ${shown(now[key])}`;
}

export function instrumentDifference(role: string, then: Snapshot, now: Snapshot): string | undefined {
  const [before, after] = [then, now].map(({ model, serial }) => `${model} ${serial}`);
  if (before !== after) return `the ${role} was ${before}, and is now ${after}`;
  const changed = difference(then.settings, now.settings);
  return changed && `the ${role}'s ${changed}`;
}

function refuse(name: string, from: string, runId: string, change: string): never {
  const remedy =
    from === runId ? "Put that back to resume, or start a new run." : "Put that back, or measure the reading again.";
  throw new InputError(`The reading ${name} of run ${from} does not fit: ${change}. ${remedy}`);
}

/** Refuses a reading of another set-up. One that had more connected than the plan asks, such as a second receiver, fits. */
export function checkWiring({ all, dataset }: Schedule): void {
  for (const { reading: name, at, wiring, title } of all) {
    const origin = dataset.readings.part(name, at ?? 0)?.origin;
    if (!origin?.links || !wiring || wiring.links.every((link) => origin.links?.includes(linkKey(link)))) continue;
    throw new InputError(
      `The reading ${name} of run ${origin.run} was taken with another wiring than this method's step "${title}". ` +
        "Measure it again: name only the readings that fit, each as `run:ID` in `data`.",
    );
  }
}

/** Refuses if a reading that the run has was taken otherwise than the plan would take it. */
export function checkSettings(schedule: Schedule, runId: string): void {
  checkWiring(schedule);
  for (const step of schedule.all) {
    const stored = step.provisional ? undefined : schedule.dataset.readings.part(step.reading, step.at ?? 0);
    const [then, now] = [stored?.origin.settings, schedule.settingsOf(step)];
    // A setting that only one side has is passed over, so that a later release can add or drop one.
    const change =
      then &&
      difference(
        then,
        now,
        Object.keys(now).filter((key) => key in then),
      );
    if (stored && change) refuse(step.reading, stored.origin.run, runId, change);
  }
}

/** Refuses if readings that the steps to come must fit were taken on other instruments. */
export function checkInstruments(
  { dataset, left }: Schedule,
  connected: Readonly<Record<string, Snapshot>>,
  runId: string,
): void {
  const used = new Set(left.flatMap((step) => step.uses ?? []));
  for (const name of dataset.readings.names) {
    const origin = dataset.readings.get(name)?.origin;
    const matters =
      origin?.run === runId ||
      leafAt(dataset.recipe.method.readings, name)?.calibration ||
      [...withParents([name])].some((root) => used.has(root));
    if (!origin || !matters) continue;
    for (const [role, then] of Object.entries(origin.instruments ?? {})) {
      const change = connected[role] && instrumentDifference(role, then, connected[role]);
      if (change) refuse(name, origin.run, runId, change);
    }
  }
}
