import { defineScpiDriver } from "@noisewave/scpi";
import { ANALYZER_ACCURACY, coherentReceivers, diagnose, noisePowerMeter, toneMeter } from "@noisewave/scpi/vna";
import { rmsDetector } from "./noise.js";
import { vnaOptions } from "./options.js";
import { sParameterMeter } from "./s-parameters.js";
import { unconfirmed } from "./unconfirmed.js";
import { identify, settingsOf, WAVE_CHANNEL } from "./vna.js";
import { waveChannel } from "./wave-channel.js";

export const rsVna = defineScpiDriver({
  name: "rs-vna",
  about: "Rohde & Schwarz ZVA, ZNB or ZNA network analyzer",
  capabilities: ["sParameters", "tone", "noisePower", "complexSamples"],
  models: /^(ZVA|ZNB|ZNA)/i,
  options: vnaOptions,
  accuracy: ANALYZER_ACCURACY,
  unconfirmed,
  async connect(session, options) {
    const vna = await identify(session, options);
    const waves = waveChannel(vna);
    return {
      sParameters: sParameterMeter(vna),
      tone: toneMeter(vna, waves),
      // A ZNB has no RMS detector.
      noisePower: noisePowerMeter(vna, waves, vna.dialect === "zva" ? rmsDetector(vna) : undefined),
      complexSamples: coherentReceivers(vna, waves),
      settings: settingsOf(vna),
      shares: { tone: { channel: WAVE_CHANNEL, ports: vna.ports.length } },
      safeState: () => session.set("OUTP", false),
      diagnose: () => diagnose(vna, unconfirmed),
    };
  },
});
