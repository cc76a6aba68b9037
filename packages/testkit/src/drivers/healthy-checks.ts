// What a driver does when nothing goes wrong.
import assert from "node:assert/strict";
import type { Instrument } from "@noisewave/core";
import { addressesIn } from "../loopback.js";
import { answerOf, assertRepeats, prepared, rehearse } from "./answers.js";
import { type Subject, Trial } from "./trial.js";

function withoutAddresses(options: unknown): unknown {
  return JSON.parse(JSON.stringify(options, (key, value) => (key === "address" ? undefined : value)));
}

async function assertSafe(trial: Trial, instrument: Instrument, when: string): Promise<void> {
  await trial.patiently("safeState", instrument.safeState());
  assert.ok(!trial.rig.sourcesOn?.(), `safeState left a source on ${when}`);
}

export const healthyChecks: Record<string, (subject: Subject) => Promise<void>> = {
  "options: no default address, and no unknown key": (subject) =>
    Trial.run(subject, async ({ rig: { options } }) => {
      const accepts = (entry: unknown) => subject.driver.options.safeParse(entry).success;
      subject.driver.options.parse(options);
      assert.ok(!accepts({ ...options, misspeltKey: 1 }), "It accepts an unknown key: use z.strictObject");
      if (addressesIn(options).length > 0) assert.ok(!accepts(withoutAddresses(options)), "It has a default address");
    }),

  "snapshot: names the instrument, and stays the same": (subject) =>
    Trial.run(subject, async (trial) => {
      const first = await (await trial.connect()).snapshot();
      for (const key of ["vendor", "model", "serial"] as const) assert.ok(first[key], `The snapshot has no ${key}`);
      assert.doesNotMatch(JSON.stringify(first.settings), /127\.0\.0\.1/, "The address is among the settings");
      for (const call of trial.rig.calls) {
        await trial.disconnect();
        const instrument = await prepared(trial, call);
        await trial.patiently(call.name, call.run(instrument));
        assert.deepEqual(await instrument.snapshot(), first, `The snapshot differs after ${call.name}`);
      }
      assert.ok(trial.traced.length > 0, "It gives nothing to context.trace");
    }),

  async "units: every capability gives its known answer, in any order"(subject) {
    const rehearsals = await rehearse(subject);
    await Trial.run(subject, async (trial) => {
      const used = new Set<string | symbol>();
      const instrument = new Proxy(await trial.connect(), {
        get(target, key) {
          used.add(key);
          const member = Reflect.get(target, key);
          return typeof member === "function" ? member.bind(target) : member;
        },
      });
      for (const rehearsal of [...rehearsals.toReversed(), ...rehearsals]) {
        const call = trial.rig.calls[rehearsal.index];
        await call.prepare?.(instrument);
        assertRepeats(call, await answerOf(trial, call, instrument), rehearsal, "after other calls");
      }
      for (const capability of subject.driver.capabilities)
        assert.ok(used.has(capability), `No call of the rig uses ${capability}`);
    });
  },

  "safe state: sources go off, also from a new connection, and connecting leaves them off": (subject) =>
    Trial.run(subject, async (trial) => {
      let seenOn = false;
      for (const call of trial.rig.calls) {
        for (const reconnect of [false, true]) {
          let instrument = await prepared(trial, call);
          await trial.patiently(call.name, call.run(instrument));
          seenOn ||= trial.rig.sourcesOn?.() ?? false;
          if (reconnect) instrument = await trial.disconnect().then(() => trial.connect());
          await assertSafe(trial, instrument, `after ${call.name}${reconnect ? ", on a new connection" : ""}`);
          await trial.disconnect();
        }
      }
      const instrument = await trial.connect();
      assert.ok(!trial.rig.sourcesOn?.(), "Connecting switched a source on");
      await trial.patiently("diagnose", Promise.resolve(instrument.diagnose?.()));
      assert.ok(!trial.rig.sourcesOn?.(), "diagnose left a source on");
      if (subject.driver.capabilities.some((name) => ["tone", "noiseSource", "dcSupply"].includes(name)))
        assert.ok(seenOn, "The rig needs `sourcesOn`, and a call that leaves a source on");
    }),

  "close: frees the socket, and may be called twice": (subject) =>
    Trial.run(subject, async (trial) => {
      await trial.patiently("close", (await trial.connect()).close());
      await trial.disconnect();
    }),
};
