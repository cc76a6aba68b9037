/** Expected bench times, in seconds. */
export const TUNER_MOVE_SECONDS = 7;
const SWEEP_OVERHEAD_SECONDS = 0.02;

export const sweepSeconds = (frequencyHz: readonly number[], secondsAPoint: number): number =>
  SWEEP_OVERHEAD_SECONDS + frequencyHz.length * secondsAPoint;
