import { formatHz, InputError, locate, type Placement } from "@noisewave/rf";
import type { BlockContext } from "../contracts/reading-spec.js";

export const span = (hertz: Float64Array): string =>
  hertz.length === 1 ? formatHz(hertz[0]) : `${formatHz(hertz[0])} to ${formatHz(hertz[hertz.length - 1])}`;

const bandOf = (grid: Float64Array) =>
  `\`band: { from: ${formatHz(grid[0])}, to: ${formatHz(grid[grid.length - 1])} }\``;

/** For smooth data, which may be interpolated but never extrapolated. */
export function placeBetween(grid: Float64Array, { label, frequencyHz }: BlockContext, what = "it"): Placement {
  const placement = locate(grid, frequencyHz);
  if (placement.outsideHz === undefined) return placement;
  throw new InputError(
    `${label}: ${what} covers ${span(grid)}, but the measurement needs ${formatHz(placement.outsideHz)}. ` +
      `Nothing is extrapolated: give data that covers the band, or narrow it with ${bandOf(grid)}.`,
  );
}

/** Two grids are the same if they agree to this part of a channel. */
const PART_OF_CHANNEL = 0.1;
/** The points of a sweep of fewer than `points` are far apart, and no channels: they must also agree to `part` of the frequency. */
const SPARSE = { points: 100, part: 1e-3 };

/** The index of the channel of `grid` that each wanted frequency is, or −1. */
export function channelsAt(grid: Float64Array, wanted: Float64Array): Int32Array {
  const last = grid.length - 1;
  const { index, weight } = locate(grid, wanted);
  return index.map((below, p) => {
    const hertz = wanted[p];
    const nearest = hertz > grid[last] ? last : below + Math.round(weight[p]);
    const stepDown = nearest > 0 ? grid[nearest] - grid[nearest - 1] : Number.POSITIVE_INFINITY;
    const stepUp = nearest < last ? grid[nearest + 1] - grid[nearest] : Number.POSITIVE_INFINITY;
    const ofChannel = PART_OF_CHANNEL * Math.min(stepDown, stepUp);
    const allowed = grid.length < SPARSE.points ? Math.min(ofChannel, SPARSE.part * hertz) : ofChannel;
    return Math.abs(grid[nearest] - hertz) <= allowed ? nearest : -1;
  });
}

function placeOn(grid: Float64Array, wanted: Float64Array, label: string): Placement {
  const index = channelsAt(grid, wanted);
  if (!index.includes(-1)) return { index, weight: new Float64Array(index.length) };
  const absent = wanted[index.indexOf(-1)];
  const narrower =
    absent < grid[0] || absent > grid[grid.length - 1] ? `, or narrow the band with ${bandOf(grid)}` : "";
  throw new InputError(
    `${label}: it has no point at ${formatHz(absent)} (it has ${grid.length} from ${span(grid)}). ` +
      `Noise and power readings are not interpolated: take them all with the same sweep${narrower}.`,
  );
}

/** For noise readings, which are never interpolated. */
export function placeExactly(grid: Float64Array, { label, frequencyHz, channelsHz }: BlockContext): Placement {
  if (channelsHz) throw new InputError(`${label} is of a kind whose channels cannot be averaged. Remove \`average\`.`);
  return placeOn(grid, frequencyHz, label);
}

/** As `placeExactly`, for values whose mean over the channels of a point makes sense. */
export function meanOfChannels(
  grid: Float64Array,
  traces: readonly Float64Array[],
  context: BlockContext,
): Float64Array[] {
  const { label, frequencyHz, channelsHz = [frequencyHz] } = context;
  const placements = channelsHz.map((channel) => placeOn(grid, channel, label));
  return traces.map((values) => {
    const mean = new Float64Array(frequencyHz.length);
    for (const { index } of placements)
      for (let p = 0; p < mean.length; p++) mean[p] += values[index[p]] / placements.length;
    return mean;
  });
}
