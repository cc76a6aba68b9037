import { T0 } from "@noisewave/rf";
import type { CommandCheck, Driver, Snapshot } from "../contracts/instrument.js";
import { messageOf } from "../errors.js";
import type { DocumentInput } from "../recipes/files.js";
import { startBench } from "./bench.js";
import { Connections, type Tracer } from "./connections.js";
import { RunControl } from "./control.js";
import { instrumentLocks } from "./locks.js";
import { countPorts, type TrialReading, takeTrialReadings } from "./trial-readings.js";
import type { Workspace } from "./workspace.js";

export interface Diagnosis {
  role: string;
  driver: string;
  capabilities: readonly string[];
  /** Absent if it did not answer. */
  snapshot?: Snapshot;
  /** The driver's unconfirmed commands. */
  commands: CommandCheck[];
  readings?: TrialReading[];
  /** Of a network analyzer. */
  ports?: number;
  /** The drivers that are made for the model that answered, if its own driver is not. */
  suggestedDrivers?: string[];
  error?: string;
}

export interface BenchDiagnosis {
  simulated: boolean;
  versions: Record<string, string>;
  instruments: Diagnosis[];
}

function suggestDrivers(model: string, named: Driver, all: readonly Driver[]): string[] {
  if (named.recognises?.(model)) return [];
  return all.filter((driver) => driver.recognises?.(model)).map(({ name }) => name);
}

/** Tries each instrument of a bench file, under the same locks as a run, and leaves it safe. */
export async function diagnoseBench(
  workspace: Workspace,
  input: DocumentInput,
  trace?: Tracer,
  signal = new AbortController().signal,
): Promise<BenchDiagnosis> {
  const scope = workspace.scope();
  const [benchFile, store] = [await workspace.bench(input, scope), await workspace.store()];
  const bench = await startBench(
    benchFile,
    { frequencyHz: new Float64Array(0), ambientK: T0 },
    workspace.setting(scope),
  );
  scope.provide({ locks: instrumentLocks(store, "noisewave doctor") });
  const instruments: Diagnosis[] = [];
  try {
    for (const [role, { driver }] of bench.bindings) {
      signal.throwIfAborted();
      const untried = (driver.unconfirmed ?? []).map(
        ({ command, about }): CommandCheck => ({ command, status: "not-tried", detail: about }),
      );
      const found: Diagnosis = { role, driver: driver.name, capabilities: driver.capabilities, commands: untried };
      const connections = new Connections(bench, { control: new RunControl(signal), trace }, scope.service("locks"));
      try {
        const instrument = await connections.connect(role);
        found.snapshot = connections.snapshots[role];
        found.commands = (await instrument.diagnose?.()) ?? untried;
        await instrument.safeState();
        found.ports = await countPorts(instrument);
        found.readings = await takeTrialReadings(instrument, driver.capabilities);
        found.error = found.readings.find(({ error }) => error)?.error;
      } catch (error) {
        found.error = messageOf(error);
      }
      const model = connections.models[role];
      if (model && found.error) found.suggestedDrivers = suggestDrivers(model, driver, await scope.all("instruments"));
      const [unsafe] = await connections.release();
      instruments.push({ ...found, error: found.error ?? unsafe });
    }
  } finally {
    await bench.close();
  }
  return { simulated: bench.simulated, versions: scope.versions, instruments };
}
