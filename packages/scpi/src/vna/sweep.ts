import { formatHz, type Matrix, zeros } from "@noisewave/rf";
import { refusal } from "../refusal.js";
import type { Analyzer } from "./analyzer.js";

/** The synthesizer's resolution. */
const TOLERANCE_HZ = 1;

/** How a frequency is set. */
export const IN_RANGE = { tolerance: TOLERANCE_HZ, remedy: "keep the sweep within the instrument's frequency range" };

/** Whether a linear sweep has these frequencies. One of a single point does. */
export function isEven(frequencyHz: readonly number[]): boolean {
  const first = frequencyHz[0];
  const step = (frequencyHz[frequencyHz.length - 1] - first) / Math.max(1, frequencyHz.length - 1);
  return frequencyHz.every((hertz, i) => Math.abs(hertz - first - i * step) <= TOLERANCE_HZ / 2);
}

export const useFormat = ({ session }: Analyzer, bits: 32 | 64): Promise<void> =>
  session.ensure(["FORM", `REAL,${bits}`], ["FORM:BORD", "SWAP"]);

/** The points come first, since a sweep of one point may tie its start to its stop. */
export async function setLinearSweep({ session }: Analyzer, channel: number, frequencyHz: readonly number[]) {
  const sense = `SENS${channel}`;
  await session.ensure([`${sense}:SWE:TYPE`, "LIN"], [`${sense}:SWE:POIN`, frequencyHz.length]);
  await session.write(`${sense}:FREQ:STAR ${frequencyHz[0]};:${sense}:FREQ:STOP ${frequencyHz.at(-1)}`);
}

/** Fails unless `command` gives every one of the frequencies. */
export async function confirmFrequencies(vna: Analyzer, command: string, frequencyHz: readonly number[]) {
  await useFormat(vna, 64);
  const taken = await vna.session.queryFloats(command, new Float64Array(frequencyHz.length));
  const wrong = frequencyHz.findIndex((hertz, i) => Math.abs(hertz - taken[i]) > TOLERANCE_HZ);
  if (wrong < 0) return;
  throw refusal(`${formatHz(frequencyHz[wrong])} reads back as ${formatHz(taken[wrong])}: ${IN_RANGE.remedy}`, command);
}

/** One term of a calibration, as a 1×1 matrix. */
export async function readErrorTerm(vna: Analyzer, command: string, points: number): Promise<Matrix> {
  const term = zeros(points, 1, 1);
  await useFormat(vna, 64);
  await vna.session.queryFloats(command, term.data);
  return term;
}

/** Switches the sources on for `work`, and leaves them on unless it fails. */
export async function leaveSourcesOn<T>({ session }: Analyzer, work: () => Promise<T>): Promise<T> {
  try {
    await session.set("OUTP", true);
    return await work();
  } catch (error) {
    // The first failure is the one to report. If this fails too, the engine reconnects for the safe state.
    await session.set("OUTP", false).catch(() => {});
    throw error;
  }
}

/** Has the sources on while `work` runs, and no longer. */
export async function withSourcesOn<T>(vna: Analyzer, work: () => Promise<T>): Promise<T> {
  const result = await leaveSourcesOn(vna, work);
  await vna.session.set("OUTP", false);
  return result;
}

/** A cal unit shows four or so standards to each port and to each pair, after minutes of finding and warming up. */
export const calibrationSeconds = (ports: number, sweepSeconds: number): number =>
  150 + 4 * ports * ports * sweepSeconds;
