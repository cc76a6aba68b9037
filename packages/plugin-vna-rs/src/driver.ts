import { DEFAULT_ACCURACY } from "@noisewave/core";
import { defineScpiDriver } from "@noisewave/scpi";
import { noisePowerMeter } from "./noise.js";
import { vnaOptions } from "./options.js";
import { sParameterMeter } from "./s-parameters.js";
import { coherentReceivers } from "./samples.js";
import { toneMeter } from "./tone.js";
import { diagnose, unconfirmed } from "./unconfirmed.js";
import { identify, settingsOf, WAVE_CHANNEL } from "./vna.js";

const { receiverPowerDb, noiseBandwidth, reflection, transmissionDb, transmissionDeg, traceNoise } = DEFAULT_ACCURACY;

export const rsVna = defineScpiDriver({
  name: "rs-vna",
  about: "Rohde & Schwarz ZVA, ZNB or ZNA network analyzer",
  capabilities: ["sParameters", "tone", "noisePower", "complexSamples"],
  models: /^(ZVA|ZNB|ZNA)/i,
  options: vnaOptions,
  accuracy: { receiverPowerDb, noiseBandwidth, reflection, transmissionDb, transmissionDeg, traceNoise },
  unconfirmed,
  async connect(session, options) {
    const vna = await identify(session, options);
    return {
      sParameters: sParameterMeter(vna),
      tone: toneMeter(vna),
      noisePower: noisePowerMeter(vna),
      complexSamples: coherentReceivers(vna),
      settings: settingsOf(vna),
      shares: { tone: { channel: WAVE_CHANNEL, ports: vna.ports.length } },
      safeState: () => session.set("OUTP", false),
      diagnose: () => diagnose(vna),
    };
  },
});
