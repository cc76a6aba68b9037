import type { ToneMeter } from "@noisewave/core";
import { prepareWaves } from "./channel.js";
import { checkFrequencies, holdFrequency } from "./stimulus.js";
import { sweep, sweepSeconds, sweepWaves } from "./sweep.js";
import { defineWaves, readWave, useFormat } from "./traces.js";
import { checkPorts, type Vna, WAVE_CHANNEL } from "./vna.js";

const referenceWave = (port: number) => `A${port}D${port}SAM`;

export function toneMeter(vna: Vna): ToneMeter {
  const { session } = vna;
  return {
    async measure(request) {
      const { frequencyHz, sourcePort, receivers } = request;
      checkFrequencies(frequencyHz);
      checkPorts(vna, [sourcePort]);
      checkPorts(vna, receivers);
      await prepareWaves(vna, request);
      const waves = [referenceWave(sourcePort), ...receivers.map((port) => `B${port}D${sourcePort}SAM`)];
      return sweepWaves(vna, waves, frequencyHz, request);
    },

    async emit(request) {
      const { frequencyHz, sourcePort } = request;
      checkFrequencies([frequencyHz]);
      checkPorts(vna, [sourcePort]);
      await prepareWaves(vna, request);
      await defineWaves(vna, [referenceWave(sourcePort)]);
      await holdFrequency(vna, WAVE_CHANNEL, frequencyHz, 1);
      await session.set(`SOUR${WAVE_CHANNEL}:POW${sourcePort}:PERM`, true);
      const seconds = await sweepSeconds(vna, WAVE_CHANNEL, "POIN");
      try {
        await session.set("OUTP", true);
        await sweep(vna, WAVE_CHANNEL, seconds);
        await useFormat(vna, 64);
        const [re, im] = await readWave(vna, referenceWave(sourcePort), new Float64Array(2), 64);
        return re * re + im * im;
      } catch (error) {
        await session.set("OUTP", false).catch(() => {});
        throw error;
      }
    },
  };
}
