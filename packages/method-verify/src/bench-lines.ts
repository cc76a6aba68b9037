import { toDb } from "@noisewave/rf";
import { meanOf } from "./figures.js";
import type { Setup } from "./setup.js";

export const BENCH_LINES = "bench-lines.yaml";

/** A noise source's ENR (0.07 dB), a power sensor and the pad, as a relative standard uncertainty. */
const BANDWIDTH_UNCERTAINTY = 0.02;
/** An IF filter's width does not depend on the frequency or the port, so a wider spread is of something else. */
const MOST_SPREAD_DB = 0.4;

/** The measured noise bandwidth as a bench file states it. `ratios` are of all the receivers and frequencies. */
export function benchLines(ratios: readonly number[], { onVna }: Setup): string {
  const finite = ratios.filter(Number.isFinite);
  const whole = meanOf(finite);
  if (!onVna) {
    return `# An analyzer needs no line: its methods calibrate gain × noise bandwidth with the noise source.\n# That product is ${whole.toFixed(3)} times the resolution bandwidth here, with the analyzer's own level error.\n`;
  }
  const spreadDb = toDb(Math.max(...finite) / Math.min(...finite));
  if (!(spreadDb <= MOST_SPREAD_DB)) {
    return `# No noise bandwidth is given: what was measured spreads by ${spreadDb.toFixed(2)} dB over the frequencies and receivers,\n# and a bandwidth cannot. Mend the cause, or average for longer, and verify again.\n`;
  }
  return [
    "instruments:",
    "  vna:",
    `    noiseBandwidth: { ratio: ${(whole / 2).toFixed(3)}, sidebands: 2 }`,
    `    accuracy: { noiseBandwidth: ${BANDWIDTH_UNCERTAINTY} }`,
    "",
  ].join("\n");
}
