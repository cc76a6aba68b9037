import { DEFAULT_ACCURACY } from "@noisewave/core";
import { defineScpiDriver } from "@noisewave/scpi";
import { analyzerOptions, analyzerSettings } from "@noisewave/scpi/analyzer";
import { filterBelow, noiseMeter, OVERLOAD, probed } from "./dialect.js";

export const siglentSsa = defineScpiDriver({
  name: "siglent-ssa",
  about: "Siglent SSA3000X or SVA1000X spectrum analyzer",
  capabilities: ["noisePower"],
  models: /^(SSA3|SVA1)/i,
  options: analyzerOptions,
  accuracy: { noiseBandwidth: DEFAULT_ACCURACY.noiseBandwidth },
  unconfirmed: [
    probed("AVER:TYPE POW", "Makes the average detector give mean power; confirmed on the SVA1000X only"),
    probed("POW:GAIN?", "The preamplifier's state"),
    { command: "TRAC:DATA? 1", about: "Gives 751 points in dBm" },
    OVERLOAD,
  ],
  connect(session, written, context) {
    const options = { ...written, preamplifier: written.preamplifier ?? true };
    return {
      noisePower: noiseMeter(session, options, context, {
        points: 751,
        fixedPoints: true,
        filterFor: (hertz) => filterBelow(hertz, 3e6),
        widestVideoHz: 3e6,
        settings: [
          ["TRAC1:MODE", "WRIT"],
          ["DET:TRAC1", "AVER"],
          ["AVER:TYPE", "POW"],
        ],
        traceQuery: "TRAC:DATA? 1",
        timedByHost: true,
      }),
      settings: analyzerSettings(options),
    };
  },
});
