import type { NoisePowerMeter } from "@noisewave/core";
import { formatHz, fromDbm } from "@noisewave/rf";
import { refusal } from "../refusal.js";
import type { ScpiSession } from "../session.js";
import type { AnalyzerOptions } from "./options.js";

/** A sweep time that every model has. */
const USUAL_SECONDS = 0.05;
/** An ideal Gaussian filter's noise bandwidth over its 3 dB bandwidth: √(π / (4·ln 2)). */
const GAUSSIAN_RATIO = Math.sqrt(Math.PI / (4 * Math.LN2));

/** What differs between makers. None of it may reset the analyzer, which would switch its noise source off. */
export interface ZeroSpanAnalyzer {
  /** The noise bandwidth over the resolution bandwidth, where the bench file states none. Default: a Gaussian filter's. */
  usualRatio?: number;
  /** The resolution bandwidth that stands in for the one asked for. Default: the same, or a refusal. */
  filterFor?(hertz: number): number;
  widestVideoHz?: number;
  /** Comes before every other setting. */
  selectMode?(): Promise<void>;
  /** Comes before the sweep time, whose range depends on it. */
  setPoints?(): Promise<void>;
  /** The input, and a trace whose points are mean powers. */
  setLevels(): Promise<void>;
  /** Takes one sweep, and gives its points in dBm. */
  sweep(seconds: number): Promise<number[]>;
}

/** Gives the sweep time as read back. */
async function configure(session: ScpiSession, analyzer: ZeroSpanAnalyzer, ifBandwidthHz: number, seconds: number) {
  await analyzer.selectMode?.();
  await session.set("INIT:CONT", false);
  await session.set("FREQ:SPAN", 0);
  await session.set("BAND", ifBandwidthHz, { remedy: "ask for a resolution bandwidth that the analyzer has" });
  // A narrow video filter would average before the detector does, and read noise low.
  const video = `BAND:VID ${Math.min(3 * ifBandwidthHz, analyzer.widestVideoHz ?? Infinity)}`;
  await session.write(video);
  if ((await session.queryNumber("BAND:VID?")) < ifBandwidthHz)
    throw refusal("the video bandwidth is below the resolution bandwidth", video);
  await analyzer.setPoints?.();
  await session.set("SWE:TIME", seconds, { tolerance: seconds / 10 });
  await analyzer.setLevels();
  return session.queryNumber("SWE:TIME?");
}

const tune = (session: ScpiSession, hertz: number) =>
  session.set("FREQ:CENT", hertz, { tolerance: 1, remedy: "keep the sweep within the analyzer's range" });

function checkReceivers(receivers: readonly number[]): void {
  if (receivers.length !== 1 || receivers[0] !== 1)
    throw refusal(`the analyzer has the one receiver 1, not [${receivers}]`);
}

/** One zero-span sweep a frequency, whose points are averaged in watts. */
export const zeroSpanMeter = (
  session: ScpiSession,
  { noiseBandwidth }: AnalyzerOptions,
  analyzer: ZeroSpanAnalyzer,
): NoisePowerMeter => ({
  async check({ frequencyHz, ports = [1], ifBandwidthHz = 1e6 }, warn) {
    checkReceivers(ports);
    const filterHz = analyzer.filterFor?.(ifBandwidthHz) ?? ifBandwidthHz;
    await configure(session, analyzer, filterHz, USUAL_SECONDS);
    if (filterHz !== ifBandwidthHz)
      warn?.(
        `The analyzer has no filter of ${formatHz(ifBandwidthHz)}, so it uses ${formatHz(filterHz)} and sweeps longer, for the same scatter.`,
      );
    await tune(session, frequencyHz[0]);
    await tune(session, frequencyHz[frequencyHz.length - 1]);
  },

  async measure(request) {
    const { frequencyHz, receivers } = request;
    checkReceivers(receivers);
    const ifBandwidthHz = analyzer.filterFor?.(request.ifBandwidthHz) ?? request.ifBandwidthHz;
    // The scatter is 1/√(B·τ), so a narrower filter takes longer.
    const wantedSeconds = request.seconds * (request.ifBandwidthHz / ifBandwidthHz);
    const seconds = await configure(session, analyzer, ifBandwidthHz, wantedSeconds);
    const watts = new Float64Array(frequencyHz.length);
    for (const [point, hertz] of frequencyHz.entries()) {
      await tune(session, hertz);
      const trace = await analyzer.sweep(seconds);
      watts[point] = trace.reduce((sum, dbm) => sum + fromDbm(dbm), 0) / trace.length;
    }
    const noiseBandwidthHz = (noiseBandwidth?.ratio ?? analyzer.usualRatio ?? GAUSSIAN_RATIO) * ifBandwidthHz;
    return {
      ifBandwidthHz,
      noiseBandwidthHz,
      noiseBandwidthStated: noiseBandwidth !== undefined,
      watts: [watts],
      samples: Math.max(1, Math.round(noiseBandwidthHz * seconds)),
    };
  },
});
