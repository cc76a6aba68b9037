import { magnitudeSquared, toDb } from "@noisewave/rf";
import type { ToneSweep } from "../../kernel/contracts/capabilities.js";
import { defineOperation } from "../../kernel/contracts/operation.js";
import { InstrumentError } from "../../kernel/errors.js";
import type { SidebandTonesReading } from "../readings/sideband-tones.js";
import { toneNeeds } from "./needs.js";
import { sweepSeconds } from "./timing.js";

/** No splitter with its cables loses this much. */
const MOST_LOSS_DB = 30;

/** One tone on two receivers at once, with the local oscillator on each side of it in turn. */
export const measureSidebandTones = defineOperation<Omit<ToneSweep, "sideband">>({
  name: "measure-sideband-tones",
  needs: (sweep) => toneNeeds(sweep, sweep.receivers),
  seconds: ({ frequencyHz, ifBandwidthHz }) => 2 * sweepSeconds(frequencyHz, 1 / ifBandwidthHz),
  async run(sweep, { use }): Promise<SidebandTonesReading> {
    const image = await use("vna", "tone").measure({ ...sweep, sideband: "image" });
    const normal = await use("vna", "tone").measure({ ...sweep, sideband: "normal" });
    const reference = magnitudeSquared(normal, 0);
    for (const [i, port] of sweep.receivers.entries()) {
      if (magnitudeSquared(normal, i + 1).some((watts, p) => toDb(watts / reference[p]) > -MOST_LOSS_DB)) continue;
      throw new InstrumentError(
        `receiver ${port} hardly hears the source. Is it on the splitter, and the splitter on port ${sweep.sourcePort}?`,
        { retry: false },
      );
    }
    return { kind: "sideband-tones", frequencyHz: Float64Array.from(sweep.frequencyHz), normal, image };
  },
});
