import { formatHz, InputError, locate, type Placement } from "@noisewave/rf";
import type { BlockContext } from "../contracts/reading-spec.js";

const span = (hertz: Float64Array): string =>
  hertz.length === 1 ? formatHz(hertz[0]) : `${formatHz(hertz[0])} to ${formatHz(hertz[hertz.length - 1])}`;

/** For smooth data, which may be interpolated but never extrapolated. */
export function placeBetween(grid: Float64Array, { label, frequencyHz }: BlockContext, what = "it"): Placement {
  const placement = locate(grid, frequencyHz);
  if (placement.outsideHz === undefined) return placement;
  throw new InputError(
    `${label}: ${what} covers ${span(grid)}, but the measurement needs ${formatHz(placement.outsideHz)}. ` +
      "Nothing is extrapolated: give data that covers the band, or narrow the band with `sweep`.",
  );
}

/** For noise readings, which are never interpolated. */
export function placeExactly(grid: Float64Array, { label, frequencyHz }: BlockContext): Placement {
  const placement = locate(grid, frequencyHz);
  if (placement.betweenHz === undefined) return placement;
  throw new InputError(
    `${label}: it has no point at ${formatHz(placement.betweenHz)} (it has ${grid.length} from ${span(grid)}). ` +
      "Noise and power readings are not interpolated: take them all with the same sweep.",
  );
}
