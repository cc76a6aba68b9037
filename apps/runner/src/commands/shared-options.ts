import type { Lab, LabOptions } from "@noisewave/core";
import { type Command, InvalidArgumentError, Option } from "commander";
import { openLab } from "../open-lab.js";

export interface LabFlags {
  store?: string;
  plugin?: string[];
  threads?: number;
  json?: boolean;
}

export const RUN_HELP = "a run's ID, the start of it, or `last`";

export const collect = (value: string, earlier: string[] = []): string[] => [...earlier, value];

/** Gathers repeated `KEY=VALUE` arguments. */
export function collectPairs(pair: string, earlier: Record<string, string> = {}): Record<string, string> {
  const at = pair.indexOf("=");
  if (at < 1) throw new InvalidArgumentError("Write it as KEY=VALUE.");
  return { ...earlier, [pair.slice(0, at).trim()]: pair.slice(at + 1).trim() };
}

export function wholeNumber(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Give a whole number.");
  return Number(text);
}

export const withJson = (command: Command): Command =>
  command.option("--json", "print one JSON object; all else goes to standard error");

export const withThreads = (command: Command): Command =>
  command.option(
    "--threads <count>",
    "the most that find intervals (default: NOISEWAVE_THREADS, or one a core)",
    wholeNumber,
  );

export const withLabOptions = (command: Command): Command =>
  command
    .addOption(
      new Option("--store <file|url>", "where runs are kept (default: .noisewave/runs.db)").env("NOISEWAVE_STORE"),
    )
    .option("--plugin <name|path>", "load a plugin besides those that the project depends on; repeatable", collect);

export async function inLab<T>(
  { store, plugin, threads }: LabFlags,
  work: (lab: Lab) => Promise<T>,
  options: LabOptions = {},
): Promise<T> {
  const lab = openLab({ store: store || undefined, plugins: plugin, threads, ...options });
  try {
    return await work(lab);
  } finally {
    await lab.close().catch(() => {});
  }
}
