// What is linear gives the same ratio at any level of the source, so a second level shows compression.
import { formatHz, fromDb, range, toDb, toDbm } from "@noisewave/rf";
import { isInstrumentError } from "../../kernel/errors.js";

const LOWER_DB = 10;
const HIGHER_DB = 3;

/** Measures 10 dB lower, or a little higher on a source that does not reach so low. */
export async function atSecondLevel<Measured>(
  powerW: number,
  measure: (powerW: number) => Promise<Measured>,
): Promise<{ powerW: number; measured: Measured }> {
  const at = async (level: number) => ({ powerW: level, measured: await measure(level) });
  try {
    return await at(powerW / fromDb(LOWER_DB));
  } catch (error) {
    if (!isInstrumentError(error) || error.retry) throw error;
    return at(powerW * fromDb(HIGHER_DB));
  }
}

const MOST_COMPRESSION_DB = 0.05;
/** What the advised level leaves. */
const AIMED_COMPRESSION_DB = 0.01;
/** Further down, a part's output is too small to compress it, and the ratio is mostly noise. */
const PASSBAND_DB = 10;
/** Noise alone puts the mean of six repeats five standard errors high once in 500 times. */
const REPEATS = 6;
const STANDARD_ERRORS = 5;

export interface LevelCheck {
  /** A noun phrase that starts a sentence. */
  what: string;
  /** The recipe's key that sets the level. */
  key: string;
  frequencyHz: readonly number[];
  powerW: number;
  /** The power gain at that level, one a frequency. */
  gain: Float64Array;
  measureGain(powerW: number): Promise<Float64Array>;
}

function meanAndError(values: readonly number[]) {
  const mean = values.reduce((sum, value) => sum + value) / values.length;
  const variance = values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
  return { mean, standardError: Math.sqrt(variance / values.length) };
}

/**
 * If the level compresses a part, sentences that say so and name one that does not. While it is small, the compression c in decibels
 * is in proportion to the power, so the gains G1 and G2 at the powers P1 and P2 give
 *
 *     c(P1) = (G2 − G1)/(1 − P2/P1)
 */
export async function findCompression(check: LevelCheck): Promise<string | undefined> {
  const { what, key, frequencyHz, powerW, gain, measureGain } = check;
  const second = await atSecondLevel(powerW, measureGain);
  const compressionDb = (first: number, other: number) => toDb(other / first) / (1 - second.powerW / powerW);
  const firstLookDb = gain.map((first, p) => compressionDb(first, second.measured[p]));
  const peak = gain.reduce((most, each) => Math.max(most, each));
  const worst = range(0, gain.length)
    .filter((p) => gain[p] * fromDb(PASSBAND_DB) >= peak)
    .reduce((most, p) => (firstLookDb[p] > firstLookDb[most] ? p : most), gain.indexOf(peak));
  if (!(firstLookDb[worst] > MOST_COMPRESSION_DB)) return undefined;

  // The largest of many noisy differences proves nothing, so that frequency is judged on new sweeps.
  const repeatsDb: number[] = [];
  while (repeatsDb.length < REPEATS) {
    const again = await measureGain(powerW);
    repeatsDb.push(compressionDb(again[worst], (await measureGain(second.powerW))[worst]));
  }
  const { mean, standardError } = meanAndError(repeatsDb);
  if (mean <= MOST_COMPRESSION_DB || mean <= STANDARD_ERRORS * standardError) return undefined;
  const advisedDbm = Math.floor(toDbm((powerW * (fromDb(AIMED_COMPRESSION_DB) - 1)) / (fromDb(mean) - 1)));
  return (
    `${what} is compressed by ${mean.toFixed(2)} dB at ${formatHz(frequencyHz[worst])} with ${toDbm(powerW).toFixed(0)} dBm from the VNA, which would go into the noise figure. ` +
    `Start a new run with \`${key}: ${advisedDbm} dBm\`, or less.`
  );
}
