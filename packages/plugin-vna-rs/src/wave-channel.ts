import type { Wave, WaveChannel } from "@noisewave/scpi/vna";
import { prepareWaves } from "./channel.js";
import { holdFrequency, setFrequencies } from "./stimulus.js";
import { sweep } from "./sweep.js";
import { defineWaves, readWave } from "./traces.js";
import { type Vna, WAVE_CHANNEL } from "./vna.js";

/** Only the detector `SAM` keeps a wave's phase. */
export function waveChannel(vna: Vna, detector: "SAM" | "RMS" = "SAM"): WaveChannel {
  const parameter = ({ receiver, port, driving }: Wave) => `${receiver.toUpperCase()}${port}D${driving}${detector}`;
  return {
    prepare: (setup) => prepareWaves(vna, setup),
    define: (waves) => defineWaves(vna, waves.map(parameter)),
    tune: (frequencyHz, setup) =>
      frequencyHz.length === 1
        ? holdFrequency(vna, frequencyHz[0], 1)
        : setFrequencies(vna, WAVE_CHANNEL, frequencyHz, setup),
    hold: (frequencyHz, points) => holdFrequency(vna, frequencyHz, points),
    keepDriving: (port) => vna.session.set(`SOUR${WAVE_CHANNEL}:POW${port}:PERM`, true),
    sweep: (seconds) => sweep(vna, WAVE_CHANNEL, seconds),
    read: (wave, into, bits) => readWave(vna, parameter(wave), into, bits),
  };
}
