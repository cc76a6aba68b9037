import { InstrumentError, type NoisePowerMeter } from "@noisewave/core";
import { fromDbm, toDbm } from "@noisewave/rf";
import { refusal, type ScpiSession } from "@noisewave/scpi";
import type { FsvOptions } from "./options.js";

const POINTS = 101;
/** A sweep time that every model has. */
const USUAL_SECONDS = 0.05;
/** Bit 0 is an overload of the RF input, bit 2 of the IF path, and bit 3, on later models, the input's protection. */
const OVERLOAD = 0b1101;
/** An ideal Gaussian filter's noise bandwidth over its 3 dB bandwidth: √(π / (4·ln 2)). */
const GAUSSIAN_RATIO = Math.sqrt(Math.PI / (4 * Math.LN2));

/** Gives the sweep time as read back. It sends no reset, which would switch the noise source off. */
async function configure(session: ScpiSession, options: FsvOptions, ifBandwidthHz: number, seconds: number) {
  await session.set("INIT:CONT", false);
  await session.set("FREQ:SPAN", 0);
  await session.set("BAND", ifBandwidthHz, { remedy: "ask for a resolution bandwidth that the analyzer has" });
  // A narrow video filter would average before the detector does, and read noise low.
  const video = `BAND:VID ${3 * ifBandwidthHz}`;
  await session.write(video);
  if ((await session.queryNumber("BAND:VID?")) < ifBandwidthHz)
    throw refusal("the video bandwidth is below the resolution bandwidth", video);
  await session.set("SWE:POIN", POINTS);
  await session.set("SWE:COUN", 1);
  await session.set("SWE:TIME", seconds, { tolerance: seconds / 10 });
  await session.set("DISP:TRAC:MODE", "WRIT");
  await session.set("SENS:WIND1:DET", "RMS");
  await session.set("CALC:UNIT:POW", "DBM");
  await session.set("DISP:TRAC:Y:RLEV:OFFS", 0);
  await session.set("INP:ATT", options.attenuation, { remedy: "give attenuation one of the attenuator's steps" });
  if (options.preamplifier !== undefined) await session.set("INP:GAIN:STAT", options.preamplifier);
  await session.set("DISP:TRAC:Y:RLEV", Number(toDbm(options.referenceLevel).toFixed(2)), {
    tolerance: 0.011,
    remedy: "lower referenceLevel, or raise attenuation",
  });
  await session.write("FORM ASC");
  return session.queryNumber("SWE:TIME?");
}

const tune = (session: ScpiSession, hertz: number) =>
  session.set("FREQ:CENT", hertz, { tolerance: 1, remedy: "keep the sweep within the analyzer's range" });

function checkReceivers(receivers: readonly number[]): void {
  if (receivers.length !== 1 || receivers[0] !== 1)
    throw refusal(`the analyzer has the one receiver 1, not [${receivers}]`);
}

async function readPower(session: ScpiSession, options: FsvOptions, hertz: number, seconds: number): Promise<number> {
  await tune(session, hertz);
  await session.write("*CLS");
  await session.complete("INIT", seconds);
  for (const command of options.overloadCheck ? ["STAT:QUES:POW:COND?", "STAT:QUES:POW?"] : []) {
    if ((await session.queryNumber(command)) & OVERLOAD)
      throw new InstrumentError("the input is overloaded: raise attenuation or referenceLevel", { command });
  }
  const trace = await session.queryNumbers("TRAC? TRACE1", POINTS);
  return trace.reduce((sum, dbm) => sum + fromDbm(dbm), 0) / POINTS;
}

/** One zero-span sweep a frequency with the RMS detector, whose points are averaged in watts. */
export const zeroSpanMeter = (session: ScpiSession, options: FsvOptions): NoisePowerMeter => ({
  async check({ frequencyHz, ports = [1], ifBandwidthHz = 1e6 }) {
    checkReceivers(ports);
    await configure(session, options, ifBandwidthHz, USUAL_SECONDS);
    await tune(session, frequencyHz[0]);
    await tune(session, frequencyHz[frequencyHz.length - 1]);
  },

  async measure(request) {
    const { frequencyHz, receivers, ifBandwidthHz } = request;
    checkReceivers(receivers);
    const seconds = await configure(session, options, ifBandwidthHz, request.seconds);
    const watts = new Float64Array(frequencyHz.length);
    for (const [point, hertz] of frequencyHz.entries())
      watts[point] = await readPower(session, options, hertz, seconds);
    const noiseBandwidthHz = (options.noiseBandwidth?.ratio ?? GAUSSIAN_RATIO) * ifBandwidthHz;
    return {
      ifBandwidthHz,
      noiseBandwidthHz,
      noiseBandwidthStated: options.noiseBandwidth !== undefined,
      watts: [watts],
      samples: Math.max(1, Math.round(noiseBandwidthHz * seconds)),
    };
  },
});
