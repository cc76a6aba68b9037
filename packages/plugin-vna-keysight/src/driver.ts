import { defineScpiDriver } from "@noisewave/scpi";
import { ANALYZER_ACCURACY, coherentReceivers, diagnose, noisePowerMeter } from "@noisewave/scpi/vna";
import { MODELS } from "./models.js";
import { vnaOptions } from "./options.js";
import { sParameterMeter } from "./s-parameters.js";
import { keysightToneMeter } from "./tone.js";
import { unconfirmed } from "./unconfirmed.js";
import { identify, settingsOf, switchSourcesOff } from "./vna.js";
import { waveChannel } from "./wave-channel.js";

export const keysightVna = defineScpiDriver({
  name: "keysight-vna",
  about: "Keysight PNA, PNA-X, ENA E5080 or Streamline network analyzer",
  capabilities: ["sParameters", "tone", "noisePower", "complexSamples"],
  models: MODELS,
  options: vnaOptions,
  accuracy: ANALYZER_ACCURACY,
  unconfirmed,
  async connect(session, options) {
    const vna = await identify(session, options);
    const waves = waveChannel(vna);
    return {
      sParameters: sParameterMeter(vna),
      tone: keysightToneMeter(vna, waves),
      // The analyzer's own averaging is not of power, so the host averages.
      noisePower: noisePowerMeter(vna, waves),
      complexSamples: coherentReceivers(vna, waves),
      settings: settingsOf(vna),
      safeState: () => switchSourcesOff(vna),
      diagnose: () => diagnose(vna, unconfirmed),
    };
  },
});
