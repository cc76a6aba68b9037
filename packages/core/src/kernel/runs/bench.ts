import { setTimeout } from "node:timers/promises";
import type { Dataset } from "../analysis/dataset.js";
import type { BenchContext, Bindings, ProvidedBench } from "../contracts/bench.js";
import type { Need } from "../contracts/operation.js";
import type { Wiring } from "../contracts/wiring.js";
import type { Scope } from "../plugins/scope.js";
import { type BenchFile, type Binding, bind } from "../recipes/bench-file.js";
import { type FileReader, readRelative } from "../recipes/files.js";

/** A bench file's instruments, real or provided, and the bench's clock. */
export interface Bench extends Omit<ProvidedBench, "instruments" | "shared" | "checkWiring"> {
  checkWiring(wiring: Wiring): Promise<void>;
  bindings: ReadonlyMap<string, Binding>;
  /** Whether it rewires itself. */
  automatic: boolean;
  /** Whether another run could reach that role's instrument. */
  isShared(role: string): boolean;
  readFile(path: string): Promise<Uint8Array>;
  /** The role that serves a need. An `InputError` if the bench has none. */
  roleFor(need: Need): string;
}

function refuseBorrowed({ file }: BenchFile, bindings: Bench["bindings"], role: string, ports: readonly number[]) {
  for (const [borrower, { driver, options }] of bindings) {
    const taken = driver.borrows?.(options).find((each) => each.role === role && ports.includes(each.port));
    if (taken)
      throw file.error(
        ["instruments", borrower],
        `has the ${role}'s channel ${taken.port}, which the recipe wants too. Give one of them another \`channel\``,
      );
  }
}

export function roleFor(
  benchFile: BenchFile,
  bindings: Bench["bindings"],
  { role, capability, otherwise, demand }: Need,
): string {
  const { file } = benchFile;
  const chosen = bindings.has(role) || !otherwise || !bindings.has(otherwise) ? role : otherwise;
  const driver = bindings.get(chosen)?.driver;
  if (!driver) {
    const purpose = capability === role ? "" : ` for ${capability}`;
    const wanted = otherwise ? `it, or the role ${otherwise},` : "it";
    throw file.error(
      ["instruments"],
      `has no ${role}, which this run needs${purpose}. Add ${wanted} with one of the drivers that \`noisewave methods\` lists`,
    );
  }
  refuseBorrowed(benchFile, bindings, chosen, demand?.ports ?? []);
  if (driver.capabilities.includes(capability)) return chosen;
  throw file.error(
    ["instruments", chosen, "driver"],
    `${driver.name} does not offer ${capability}, which this run needs. Bind another driver`,
  );
}

const realBench: ProvidedBench = {
  instruments: {},
  simulated: false,
  rewire: async () => {},
  seconds: () => performance.now() / 1000,
  sleep: (seconds, signal) => setTimeout(seconds * 1000, undefined, { signal }),
  close: async () => {},
};

export interface BenchSetting {
  scope: Scope;
  read: FileReader;
  stateDirectory: string;
}

async function drivable({ instruments, optionalRoles = [] }: ProvidedBench, scope: Scope): Promise<Bindings> {
  const entries = Object.entries(instruments);
  const kept: typeof entries = [];
  for (const [role, entry] of entries) {
    if (!optionalRoles.includes(role) || (await scope.find("instruments", entry.driver))) kept.push([role, entry]);
  }
  return Object.fromEntries(kept);
}

export async function startBench(
  benchFile: BenchFile,
  run: Pick<Dataset, "frequencyHz"> & Pick<BenchContext, "ambientK" | "tags">,
  setting: BenchSetting,
): Promise<Bench> {
  const { file, provider, instruments } = benchFile;
  const readFile = (path: string) => readRelative(setting.read, file.document.directory, path);
  const context = {
    frequencyHz: [...run.frequencyHz],
    ambientK: run.ambientK,
    tags: run.tags,
    stateDirectory: setting.stateDirectory,
    readFile,
    parts: provider && (await setting.scope.listed("parts")),
    simulators: provider && (await setting.scope.listed("simulators")),
  };
  const provided = provider ? await provider.definition.start(provider.options, context) : realBench;
  try {
    const bindings = new Map([
      ...(await bind(file, await drivable(provided, setting.scope), setting.scope, provider?.definition.name)),
      ...instruments,
    ]);
    return {
      bindings,
      simulated: provided.simulated,
      automatic: provider !== undefined,
      isShared: (role) => instruments.has(role) || provided.shared === true,
      readFile,
      roleFor: (need) => roleFor(benchFile, bindings, need),
      checkWiring: async (wiring) => provided.checkWiring?.(wiring),
      rewire: (wiring, signal) => provided.rewire(wiring, signal),
      seconds: () => provided.seconds(),
      sleep: (seconds, signal) => provided.sleep(seconds, signal),
      close: () => provided.close(),
    };
  } catch (error) {
    await provided.close();
    throw error;
  }
}
