import type { CommandCheck } from "@noisewave/core";
import { toDbm } from "@noisewave/rf";
import { refusal } from "../refusal.js";
import type { Analyzer } from "./analyzer.js";
import { incoming, sweepWaves, type WaveChannel } from "./waves.js";

/** A command that no source confirms, and how `noisewave doctor` tries it. */
export interface Unconfirmed<Vna> {
  command: string;
  about: string;
  /** Default: the command is sent as it stands. */
  attempt?(vna: Vna): Promise<unknown>;
  /** Why it is not tried on this instrument. */
  skip?(vna: Vna): string | undefined;
}

export async function diagnose<Vna extends Analyzer>(
  vna: Vna,
  unconfirmed: readonly Unconfirmed<Vna>[],
): Promise<CommandCheck[]> {
  await vna.session.set("OUTP", false);
  const checks: CommandCheck[] = [];
  for (const { command, attempt, skip } of unconfirmed) {
    const detail = skip?.(vna);
    if (detail) checks.push({ command, status: "not-tried", detail });
    else checks.push(await vna.session.check(command, attempt && (() => attempt(vna))));
  }
  return checks;
}

/** The instrument's own dBm reading of one noise sample, from `shownDbm`, tells whether its waves are in `unit`. */
export async function compareWaveUnit(
  vna: Analyzer,
  channel: WaveChannel,
  unit: string,
  shownDbm: () => Promise<number>,
): Promise<string> {
  const setup = { ifBandwidthHz: 1000 };
  await channel.prepare(setup);
  const { data } = await sweepWaves(vna, channel, incoming([1]), [1e9], setup);
  const excess = toDbm(data[0] ** 2 + data[1] ** 2) - (await shownDbm());
  if (Math.abs(excess) < 0.05) return `${unit} agrees with the instrument's dBm reading`;
  throw refusal(`with ${unit}, waves read ${excess.toFixed(2)} dB from the instrument's dBm reading`);
}
