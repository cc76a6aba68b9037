// What a driver does when the instrument or the network fails.
import assert from "node:assert/strict";
import { isInstrumentError } from "@noisewave/core";
import { range } from "@noisewave/rf";
import { spread } from "../spread.js";
import { answerOf, assertNoWrongNumber, prepared, type Rehearsal, rehearse } from "./answers.js";
import type { Tampering } from "./proxy.js";
import { type Subject, Trial, within } from "./trial.js";

/** Far below the time-out that the driver is given for this check. */
const ABORT_SECONDS = 5;

/** Tampers with one reply, counted from 0. */
function atReply(index: number, reply: NonNullable<Tampering["reply"]>): Tampering {
  let [count, asked] = [-1, false];
  return {
    sent(bytes) {
      asked = true;
      return bytes;
    },
    reply(bytes) {
      [count, asked] = [count + Number(asked), false];
      return count === index ? reply(bytes) : bytes;
    },
  };
}

/** Some replies from all over a call, and the last ones, which hold the data. */
const repliesToTry = ({ replies }: Rehearsal): number[] => [
  ...new Set([...spread(range(0, replies), 3), ...range(Math.max(0, replies - 3), replies)]),
];

/** Text loses its digits. Nothing could tell a changed binary block, so that is left whole. */
function garbled(bytes: Buffer): Buffer {
  const text = bytes.toString("latin1");
  return /^#|[^\s -~]/.test(text) ? bytes : Buffer.from(text.replace(/\d/g, "~"), "latin1");
}

/** What an instrument that does not take this setting acts on: another number, or nothing in place of a keyword. */
function misheard(line: string): string | undefined {
  const [, head, number] = /^([^?;'"]*\s)([+-]?\d+\.?\d*(?:e[+-]?\d+)?)$/i.exec(line) ?? [];
  if (head) return head + (Number(number) === 0 ? 1 : Math.trunc(Number(number) / 2) || Number(number) / 2);
  return /^[\w:]+ (?!ONCE$)[a-z]\w*$/i.test(line) ? "" : undefined;
}

const replacing = (line: string, other: string): Tampering => ({
  sent(bytes) {
    const lines = bytes.toString("latin1").split(/(?<=\n)/);
    const changed = lines.map((each) => (each.trimEnd() === line ? other && other + each.slice(line.length) : each));
    return Buffer.from(changed.join(""), "latin1");
  },
});

/** Runs the call into a fault on a new instrument. A new connection must then work, as the engine's retry needs. */
function tryFault(subject: Subject, rehearsal: Rehearsal, when: string, arm: (trial: Trial) => void): Promise<void> {
  return Trial.run(subject, async (trial) => {
    const call = trial.rig.calls[rehearsal.index];
    const instrument = await prepared(trial, call);
    arm(trial);
    await assertNoWrongNumber(trial, instrument, rehearsal, when);
    trial.proxies.mend();
    await trial.disconnect();
    await answerOf(trial, call, await trial.connect());
  });
}

const tamper = (tampering: Tampering) => (trial: Trial) => {
  trial.proxies.tampering = tampering;
};

function tryStall(subject: Subject, rehearsal: Rehearsal, reply: number): Promise<void> {
  return Trial.run(subject, async (trial) => {
    await prepared(trial, trial.rig.calls[rehearsal.index]);
    await trial.disconnect();
    // A busy computer can miss so short a time-out by itself.
    const instrument = await trial.connect("300 ms").catch(() => trial.disconnect().then(() => trial.connect("3 s")));
    trial.proxies.tampering = atReply(reply, () => "hold");
    await assertNoWrongNumber(trial, instrument, rehearsal, `with reply ${reply + 1} held back`);
    trial.proxies.mend();
    await assertNoWrongNumber(trial, instrument, rehearsal, "after a late reply");
  });
}

function tryAbort(subject: Subject, { index, replies }: Rehearsal): Promise<void> {
  return Trial.run(subject, async (trial) => {
    const call = trial.rig.calls[index];
    await prepared(trial, call);
    await trial.disconnect();
    const instrument = await trial.connect("600 s");
    trial.proxies.tampering = atReply(replies >> 1, () => {
      setImmediate(() => trial.abort());
      return "hold";
    });
    const seconds = Math.min(ABORT_SECONDS, subject.patienceSeconds);
    const rejected = assert.rejects(call.run(instrument), `${call.name} gave an answer after the abort`);
    await within(seconds, `${call.name} was still waiting ${seconds} s after the abort`, rejected);
    trial.proxies.mend();
    await trial.disconnect();
    await (await trial.connect()).safeState();
    assert.ok(!trial.rig.sourcesOn?.(), `safeState left a source on after ${call.name} was aborted`);
  });
}

export const faultChecks: Record<string, (subject: Subject) => Promise<void>> = {
  async "read-back: a setting that the instrument does not take gives no wrong number"(subject) {
    for (const rehearsal of await rehearse(subject)) {
      for (const line of new Set(rehearsal.lines)) {
        const other = misheard(line);
        const when = `with "${line}" ${other ? `taken as "${other}"` : "ignored"}`;
        if (other !== undefined) await tryFault(subject, rehearsal, when, tamper(replacing(line, other)));
      }
    }
  },

  async "time-outs: a reply that does not come is an error, and answers no later query"(subject) {
    const stalls = (await rehearse(subject)).flatMap((rehearsal) =>
      spread(range(0, rehearsal.replies), 2).map((reply) => tryStall(subject, rehearsal, reply)),
    );
    for (const outcome of await Promise.allSettled(stalls)) if (outcome.status === "rejected") throw outcome.reason;
  },

  async "errors: a dropped connection or a garbled reply gives no wrong number"(subject) {
    for (const rehearsal of await rehearse(subject)) {
      for (const reply of repliesToTry(rehearsal)) {
        await tryFault(subject, rehearsal, `with reply ${reply + 1} cut off`, tamper(atReply(reply, () => "cut")));
        await tryFault(subject, rehearsal, `with reply ${reply + 1} garbled`, tamper(atReply(reply, garbled)));
      }
    }
  },

  async "errors: a fault that the instrument reports gives no wrong number"(subject) {
    for (const rehearsal of await rehearse(subject)) {
      for (const name of rehearsal.faults)
        await tryFault(subject, rehearsal, `with the fault ${name}`, ({ rig }) => rig.faults?.[name]());
    }
  },

  "errors: an instrument that hangs up at once is an InstrumentError": (subject) =>
    Trial.run(subject, async (trial) => {
      trial.proxies.tampering = { reply: () => "cut" };
      const snapshot = trial.connect().then((instrument) => trial.patiently("snapshot", instrument.snapshot()));
      await assert.rejects(snapshot, isInstrumentError);
    }),

  async "abort: a call in flight rejects at once, and the safe state can be reached"(subject) {
    for (const rehearsal of await rehearse(subject)) if (rehearsal.replies > 0) await tryAbort(subject, rehearsal);
  },
};
