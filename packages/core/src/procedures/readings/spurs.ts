// A spur is a signal a few channels wide on top of the noise: a broadcast station, or a clock's harmonic.
import quickselect from "quickselect";
import type { PowerReading } from "../../kernel/contracts/reading.js";
import { scatterOf } from "./detected.js";

/** The neighbours on each side whose median is the floor under a channel. A spur may be that wide. */
const REACH = 5;
/** Fewer channels do not show what their scatter is. */
const FEWEST_CHANNELS = 32;
/** The scatter is estimated afresh for each stretch of so many channels, from it and as many on each side. */
const STRETCH = 64;
/** Noise alone goes past six standard deviations in about one channel of 10⁸. */
const DEVIATIONS = 6;
/** 0.15 dB: levels that were rounded to 0.1 dB can have no scatter at all, and a step here and there. */
const ROUNDING = 0.035;

function median(values: Float64Array): number {
  const finite: number[] = [];
  for (let i = 0; i < values.length; i++) if (Number.isFinite(values[i])) finite.push(values[i]);
  quickselect(finite, finite.length >> 1);
  return finite[finite.length >> 1];
}

/** For normal scatter σ, the steps between neighbours have a median absolute deviation of 0.6745·√2·σ. */
export function trendOf(levels: Float64Array): { slope: number; scatter: number } {
  const steps = levels.subarray(1).map((level, i) => level - levels[i]);
  const slope = median(steps);
  return { slope, scatter: median(steps.map((step) => Math.abs(step - slope))) / (0.6745 * Math.SQRT2) };
}

/** How far a channel stands above its neighbours on both sides. A step or a slope is above those of one side only. */
function excessAt(levels: Float64Array, at: number, slope: number): number {
  const side = (from: number, to: number) =>
    median(levels.subarray(from, to).map((level, i) => level - slope * (from + i - at)));
  return levels[at] - Math.max(side(at - REACH, at), side(at + 1, at + 1 + REACH));
}

function spursIn(watts: Float64Array, statedScatter: number): number[] {
  const levels = watts.map(Math.log);
  const spurs = new Set<number>();
  for (let start = REACH; start < levels.length - REACH; start += STRETCH) {
    const { slope, scatter } = trendOf(levels.subarray(Math.max(0, start - STRETCH), start + 2 * STRETCH));
    const least = Math.max(DEVIATIONS * Math.max(scatter, statedScatter), scatter < 1e-9 ? ROUNDING : 0);
    for (let at = start; at < Math.min(start + STRETCH, levels.length - REACH); at++) {
      const raised = levels[at] - (levels[at - REACH] + levels[at + REACH]) / 2 > least / 4;
      const excess = raised ? excessAt(levels, at, slope) : 0;
      if (!(excess > least)) continue;
      // Its skirts are the channels beside it that still stand half of that above the floor.
      const inSkirt = (i: number) =>
        Math.abs(i - at) < REACH && levels[i] - slope * (i - at) - (levels[at] - excess) > least / 2;
      for (let i = at; inSkirt(i); i++) spurs.add(i);
      for (let i = at; inSkirt(i); i--) spurs.add(i);
    }
  }
  return [...spurs];
}

/** The channels at which any of a reading's noise traces has a spur. */
export function findSpurs(reading: PowerReading): number[] {
  if (reading.frequencyHz.length < FEWEST_CHANNELS) return [];
  const noise = reading.watts.filter((_, i) => reading.traces[i].signal === "noise");
  return noise.flatMap((watts) => spursIn(watts, scatterOf(reading)));
}
