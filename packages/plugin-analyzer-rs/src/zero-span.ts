import { InstrumentError } from "@noisewave/core";
import type { ScpiSession } from "@noisewave/scpi";
import { type AnalyzerOptions, referenceLevel, type ZeroSpanAnalyzer } from "@noisewave/scpi/analyzer";

const POINTS = 101;
/** Bit 0 is an overload of the RF input, bit 2 of the IF path, and bit 3, on later models, the input's protection. */
const OVERLOAD = 0b1101;

/** The FSV's commands for a sweep with the RMS detector. */
export const fsvZeroSpan = (
  session: ScpiSession,
  options: AnalyzerOptions & { overloadCheck: boolean },
): ZeroSpanAnalyzer => ({
  async setPoints() {
    await session.set("SWE:POIN", POINTS);
    await session.set("SWE:COUN", 1);
  },

  async setLevels() {
    await session.set("DISP:TRAC:MODE", "WRIT");
    await session.set("SENS:WIND1:DET", "RMS");
    await session.set("CALC:UNIT:POW", "DBM");
    await session.set("DISP:TRAC:Y:RLEV:OFFS", 0);
    await session.set("INP:ATT", options.attenuation, { remedy: "give attenuation one of the attenuator's steps" });
    if (options.preamplifier !== undefined) await session.set("INP:GAIN:STAT", options.preamplifier);
    await session.set(...referenceLevel("DISP:TRAC:Y:RLEV", options));
    await session.write("FORM ASC");
  },

  async sweep(seconds) {
    await session.write("*CLS");
    await session.complete("INIT", seconds);
    for (const command of options.overloadCheck ? ["STAT:QUES:POW:COND?", "STAT:QUES:POW?"] : []) {
      if ((await session.queryNumber(command)) & OVERLOAD)
        throw new InstrumentError("the input is overloaded: raise attenuation or referenceLevel", { command });
    }
    return session.queryNumbers("TRAC? TRACE1", POINTS);
  },
});
