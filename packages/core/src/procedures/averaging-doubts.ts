// Where the mean of neighbouring channels is not what `average` takes it for.
import { formatHz, type Warning } from "@noisewave/rf";
import type { PowerReading } from "../kernel/contracts/reading.js";
import type { Reviewed } from "../kernel/contracts/services.js";
import { channelsAt } from "../kernel/readings/placement.js";
import { trendOf } from "./readings/spurs.js";

/** 0.04 dB. */
const LARGEST_BEND = 0.01;

const mean = (values: Float64Array) => values.reduce((sum, value) => sum + value, 0) / values.length;

/**
 * Networks are taken at the middle of a group, so the mean must be the power there. For a parabola it is off by 2/3 of the
 * difference between the group's outer and inner halves, which noise alone scatters by 2σ/√N.
 */
function bends(watts: Float64Array, scatter: number): boolean {
  const quarter = Math.floor(watts.length / 4);
  if (quarter === 0) return false;
  const outer = (mean(watts.subarray(0, quarter)) + mean(watts.subarray(-quarter))) / 2;
  const difference = Math.abs(outer - mean(watts.subarray(quarter, -quarter))) / mean(watts);
  return (2 / 3) * difference > LARGEST_BEND && difference > (6 * 2 * scatter) / Math.sqrt(watts.length);
}

function tooWide(name: string, { frequencyHz, watts }: PowerReading, groupsHz: readonly Float64Array[]): Warning[] {
  const scatters = watts.map((trace) => trendOf(trace.map(Math.log)).scatter);
  const bent = groupsHz.filter((group) => {
    const channels = channelsAt(frequencyHz, group);
    return watts.some((trace, i) =>
      bends(
        Float64Array.from(channels, (channel) => trace[channel]),
        scatters[i],
      ),
    );
  });
  if (bent.length === 0) return [];
  const where = `${bent.length} of ${groupsHz.length} points, first at ${formatHz(mean(bent[0]))}`;
  const message = `The spectrum of ${name} bends within the averaged channels, at ${where}. Their mean is not the power at their middle: lower \`average\`.`;
  return [{ code: "average-too-wide", message }];
}

function overlapping({ calibrated, noiseBandwidthHz = 0 }: PowerReading, [first, second]: Float64Array): Warning[] {
  // A window widens a channel to about twice the spacing. A bench reads its points one after the other.
  if (!calibrated || noiseBandwidthHz <= 2 * (second - first)) return [];
  const message = `The averaged channels are ${formatHz(second - first)} apart and ${formatHz(noiseBandwidthHz)} wide. They are taken as independent, as in a sweep. If they come from one FFT, the intervals are too narrow.`;
  return [{ code: "channels-overlap", message }];
}

/** Of each kind, the first. */
export function averagingDoubts({ readings, groupsHz }: Reviewed): Warning[] {
  if (!groupsHz) return [];
  const powers = readings.filter(({ reading }) => reading.kind === "power");
  return [
    ...powers.flatMap(({ name, reading }) => tooWide(name, reading as PowerReading, groupsHz)).slice(0, 1),
    ...powers.flatMap(({ reading }) => overlapping(reading as PowerReading, groupsHz[0])).slice(0, 1),
  ];
}
