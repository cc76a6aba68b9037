import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Lab, type Plugin } from "@noisewave/core";
import analyzers from "@noisewave/plugin-analyzer";
import analyzer from "@noisewave/plugin-analyzer-rs";
import sensors from "@noisewave/plugin-power-sensor";
import supplies from "@noisewave/plugin-supply";
import switches from "@noisewave/plugin-switch-minicircuits";
import thermometer from "@noisewave/plugin-thermometer";
import tuner from "@noisewave/plugin-tuner-focus";
import keysight from "@noisewave/plugin-vna-keysight";
import vna from "@noisewave/plugin-vna-rs";
import sqlite from "@noisewave/store-sqlite";
import virtual from "@noisewave/virtual-bench";

/** The virtual bench, its drivers and a store. */
export const BUILT_INS: readonly Plugin[] = [
  analyzer,
  analyzers,
  sensors,
  supplies,
  switches,
  thermometer,
  tuner,
  vna,
  keysight,
  sqlite,
  virtual,
];

/** Gives `work` a way to open labs on one temporary store, with the built-ins, the given plugins and no others. */
export async function withLabs<T>(
  work: (open: (plugins: readonly (Plugin | string)[]) => Lab) => Promise<T>,
): Promise<T> {
  const folder = await mkdtemp(join(tmpdir(), "noisewave-testkit-"));
  const labs: Lab[] = [];
  try {
    return await work((plugins) => {
      labs.push(new Lab({ store: join(folder, "runs.db"), plugins: [...BUILT_INS, ...plugins], projects: [] }));
      return labs[labs.length - 1];
    });
  } finally {
    await Promise.allSettled(labs.map((lab) => lab.close()));
    await rm(folder, { recursive: true, force: true }).catch(() => {});
  }
}
