import assert from "node:assert/strict";
import { type Instrument, isInstrumentError, messageOf } from "@noisewave/core";
import type { Call } from "./rig.js";
import { type Subject, Trial } from "./trial.js";

const TOLERANCE = 1e-6;

function assertNear(got: readonly number[], wanted: readonly number[], tolerance: number, what: string): void {
  const near = (x: number, i: number) =>
    x === wanted[i] || (x / wanted[i] <= 1 + tolerance && x / wanted[i] >= 1 / (1 + tolerance));
  assert.ok(got.length === wanted.length && got.every(near), `${what} gave [${got}] instead of [${wanted}]`);
}

/** Runs a call, and holds it to its known answer. */
export async function answerOf(trial: Trial, call: Call, instrument: Instrument): Promise<number[]> {
  const answer = [await trial.patiently(call.name, call.run(instrument))].flat();
  assertNear(answer, [call.expected].flat(), call.tolerance ?? TOLERANCE, call.name);
  return answer;
}

export async function prepared(trial: Trial, call: Call, timeout?: string): Promise<Instrument> {
  const instrument = await trial.connect(timeout);
  if (call.prepare) await trial.patiently(`Preparing ${call.name}`, call.prepare(instrument));
  return instrument;
}

/** A call as it goes when nothing is wrong. */
export interface Rehearsal {
  /** Its place among the rig's calls. */
  index: number;
  answer: number[];
  /** The lines that the driver sent. */
  lines: string[];
  /** The number of replies. */
  replies: number;
  /** The names of the rig's own faults. */
  faults: string[];
}

export async function rehearse(subject: Subject): Promise<Rehearsal[]> {
  const calls = await Trial.run(subject, async ({ rig }) => [...rig.calls.keys()]);
  assert.ok(calls.length > 0, "The rig has no calls");
  const rehearsals: Rehearsal[] = [];
  for (const index of calls) {
    await Trial.run(subject, async (trial) => {
      const call = trial.rig.calls[index];
      const instrument = await prepared(trial, call);
      let [text, replies, asked] = ["", 0, false];
      trial.proxies.tampering = {
        sent(bytes) {
          [text, asked] = [text + bytes.toString("latin1"), true];
          return bytes;
        },
        reply(bytes) {
          [replies, asked] = [replies + Number(asked), false];
          return bytes;
        },
      };
      const answer = await answerOf(trial, call, instrument);
      rehearsals.push({
        index,
        answer,
        lines: text.split(/\r?\n/),
        replies,
        faults: Object.keys(trial.rig.faults ?? {}),
      });
    });
  }
  return rehearsals;
}

export function assertRepeats(call: Call, got: number | readonly number[], { answer }: Rehearsal, when: string): void {
  assertNear([got].flat(), answer, call.scatter ?? call.tolerance ?? TOLERANCE, `${call.name}, ${when},`);
}

/** A fault may end in an `InstrumentError` or in the right answer, and in nothing else. */
export async function assertNoWrongNumber(
  trial: Trial,
  instrument: Instrument,
  rehearsal: Rehearsal,
  when: string,
): Promise<void> {
  const call = trial.rig.calls[rehearsal.index];
  const outcome = call.run(instrument).then(
    (got) => assertRepeats(call, got, rehearsal, when),
    (error) =>
      assert.ok(isInstrumentError(error), `${call.name}, ${when}, must throw an InstrumentError: ${messageOf(error)}`),
  );
  await trial.patiently(`${call.name}, ${when},`, outcome);
}
