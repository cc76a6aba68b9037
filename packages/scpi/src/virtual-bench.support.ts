import { isInstrumentError, wire } from "@noisewave/core";
import { startVirtualBench } from "@noisewave/virtual-bench";
import { expect, onTestFinished } from "vitest";
import { ScpiSession, sharedSession } from "./index.js";

export const TRANSPORTS = ["socket", "vxi11", "hislip"];

/** Faults that must end in an error, and those that a driver must ride out. */
export const LINK_FAULTS = ["time-out", "dropped-connection", "stale-answer", "instrument-error"];
export const HARMLESS_FAULTS = ["split-reply", "delayed-reply"];

/** Starts a virtual bench, to whose roles `connect` attaches the plugins' drivers as the engine would. */
export async function openBench(plugins, options = {}, files = {}) {
  const bench = await startVirtualBench(options);
  const drivers = plugins.flatMap(({ instruments }) => instruments);
  const connected = new Map();
  const all = [];
  const sent = [];
  onTestFinished(async () => {
    await Promise.all(all.map((instrument) => instrument.close()));
    await bench.close();
  });

  async function connect(role, overrides = {}, { signal = new AbortController().signal, onSend = () => {} } = {}) {
    const { driver: name, ...entry } = { ...bench.instruments[role], ...overrides };
    const driver = drivers.find((candidate) => candidate.name === name);
    const instrument = await driver.connect(driver.options.parse(entry), {
      role,
      signal,
      trace: (direction, message) => direction === "send" && sent.push(message) && onSend(message),
      sleep: (seconds) => bench.sleep(seconds, signal),
      peer: async (other) => connected.get(other) ?? connect(other),
      readFile: async (path) => Buffer.from(files[path]),
    });
    connected.set(role, instrument);
    all.push(instrument);
    return instrument;
  }
  return { bench, connect, sent, rewire: (...links) => bench.rewire(wire(links)) };
}

/**
 * Injects `fault` and calls `measure` on a new connection, which must end in an error that names a command and invites
 * a retry, or, for a fault that is `survivable`, in the right value. A second connection must then give the right value.
 */
export async function expectToSurvive({ bench, connect }, fault, { measure, check, survivable }) {
  const first = await connect(fault.instrument, fault.kind === "time-out" ? { timeout: "1 s" } : {});
  bench.inject({ delay: "30 ms", ...fault });
  const outcome = await measure(first).then(
    (value) => ({ value }),
    (error) => ({ error }),
  );
  expect(bench.state().struck.at(-1)?.kind).toBe(fault.kind);
  if (survivable) {
    expect(outcome.error).toBeUndefined();
    check(outcome.value);
  } else {
    expect(isInstrumentError(outcome.error), `${fault.kind} ended in ${JSON.stringify(outcome.value)}`).toBe(true);
    expect(outcome.error).toMatchObject({ command: expect.stringMatching(/\w/), retry: true });
  }
  await first.close();
  check(await measure(await connect(fault.instrument)));
}

/** HiSLIP numbers its messages, so there a stale answer is dropped and the true one read. */
export const isSurvivable = (kind, transport) =>
  HARMLESS_FAULTS.includes(kind) || (kind === "stale-answer" && transport === "hislip");

/** Sends commands as another user of the instrument would. */
export async function meddle({ address }, ...commands) {
  const other = await ScpiSession.open({ address, timeout: 20 }, { signal: new AbortController().signal, trace() {} });
  for (const command of commands) await other.write(command);
  await other.close();
}

/** Makes a connected driver into one that does not know of the settings whose headers match. */
export function ignoring(instrument, headers) {
  const { session } = sharedSession(instrument);
  const ensure = session.ensure.bind(session);
  session.ensure = (...settings) => ensure(...settings.filter(([header]) => !headers.test(header)));
  return instrument;
}

export const refused = (message) => ({ retry: false, message: expect.stringMatching(message) });
