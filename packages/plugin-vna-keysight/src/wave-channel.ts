import { IN_RANGE, type Wave, type WaveChannel } from "@noisewave/scpi/vna";
import { prepareWaves } from "./channel.js";
import { setFrequencies, sweep, sweepSeconds } from "./sweep.js";
import { defineTraces, readTrace } from "./traces.js";
import { type Vna, WAVE_CHANNEL } from "./vna.js";

/** The analyzer sends waves in √mW. */
const ROOT_WATTS_PER_UNIT = Math.sqrt(1e-3);
const SENSE = `SENS${WAVE_CHANNEL}`;

const parameter = ({ receiver, port, driving }: Wave) => `${receiver}${port},${driving}`;

export function waveChannel(vna: Vna): WaveChannel & { firstTrace(): string } {
  const { session } = vna;
  let parameters: string[] = [];
  let traces: string[] = [];
  return {
    firstTrace: () => traces[0],
    prepare: (setup) => prepareWaves(vna, setup),
    async define(waves) {
      parameters = waves.map(parameter);
      traces = await defineTraces(vna, WAVE_CHANNEL, parameters);
    },
    tune: (frequencyHz) => setFrequencies(vna, WAVE_CHANNEL, traces[0], frequencyHz),
    async hold(frequencyHz, points) {
      await session.ensure(
        [`${SENSE}:SWE:TYPE`, "CW"],
        [`${SENSE}:FREQ:CW`, frequencyHz, IN_RANGE],
        [`${SENSE}:SWE:POIN`, points],
      );
      return sweepSeconds(vna, WAVE_CHANNEL);
    },
    keepDriving: (port) => session.set(`SOUR${WAVE_CHANNEL}:POW${port}:MODE`, "ON"),
    sweep: (seconds) => sweep(vna, WAVE_CHANNEL, seconds),
    read: (wave, into, bits) =>
      readTrace(vna, traces[parameters.indexOf(parameter(wave))], into, { bits, scale: ROOT_WATTS_PER_UNIT }),
  };
}
