import { type DriverContext, InstrumentError, type NoisePowerMeter } from "@noisewave/core";
import type { ScpiSession, Setting } from "@noisewave/scpi";
import { type AnalyzerOptions, referenceLevel, type ZeroSpanAnalyzer, zeroSpanMeter } from "@noisewave/scpi/analyzer";

/** One maker's table. */
export interface Dialect extends Pick<ZeroSpanAnalyzer, "usualRatio" | "filterFor" | "widestVideoHz" | "selectMode"> {
  points: number;
  /** True if the number of points cannot be set. */
  fixedPoints?: boolean;
  /** What makes each point of trace 1 the mean power of one sweep. */
  settings: readonly Setting[];
  /** Gives trace 1 as text. */
  traceQuery: string;
  /** True if `*OPC?` cannot be trusted to wait for the sweep. */
  timedByHost?: boolean;
}

/** Of filters in steps of 1, 3, 10 up to `widestHz`, the widest that is not above `hertz`. */
export function filterBelow(hertz: number, widestHz: number): number {
  const decade = 10 ** Math.floor(Math.log10(hertz));
  return Math.min(hertz >= 3 * decade ? 3 * decade : decade, widestHz);
}

export const probed = (command: string, about: string) => ({ command, about, probe: command });

export const OVERLOAD = { command: "SYST:ERR?", about: "That an overload enters the error queue" };

export function noiseMeter(
  session: ScpiSession,
  options: AnalyzerOptions,
  { sleep }: DriverContext,
  dialect: Dialect,
): NoisePowerMeter {
  const { points, traceQuery } = dialect;
  let previous: number[] = [];
  return zeroSpanMeter(session, options, {
    ...dialect,
    setPoints: dialect.fixedPoints ? undefined : () => session.set("SWE:POIN", points),

    async setLevels() {
      for (const setting of dialect.settings) await session.set(...setting);
      await session.set("UNIT:POW", "DBM");
      await session.set("DISP:WIND:TRAC:Y:SCAL:RLEV:OFFS", 0);
      await session.set("POW:ATT", options.attenuation, { remedy: "give attenuation one of the attenuator's steps" });
      if (options.preamplifier !== undefined)
        await session.set("POW:GAIN", options.preamplifier, { remedy: "without one, give `preamplifier: false`" });
      await session.set(...referenceLevel("DISP:WIND:TRAC:Y:RLEV", options));
      await session.write("FORM ASC");
    },

    async sweep(seconds) {
      await session.complete("INIT:IMM", seconds);
      if (dialect.timedByHost) await sleep(seconds);
      const trace = await session.queryNumbers(traceQuery, points);
      // Noise never repeats.
      if (trace.every((dbm, point) => dbm === previous[point]))
        throw new InstrumentError("the trace is the same as the last, so no sweep was taken", { command: traceQuery });
      previous = trace;
      return trace;
    },
  });
}
