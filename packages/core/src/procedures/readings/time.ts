import type { Origin } from "../../kernel/contracts/reading.js";

/** The middle of a reading's step, on a clock of which only differences mean anything. */
export const secondsOf = ({ benchSeconds, takenAt, seconds = 0 }: Origin): number =>
  (benchSeconds ?? Date.parse(takenAt) / 1000) - seconds / 2;
