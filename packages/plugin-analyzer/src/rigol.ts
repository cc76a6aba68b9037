import { DEFAULT_ACCURACY } from "@noisewave/core";
import { defineScpiDriver } from "@noisewave/scpi";
import { analyzerOptions, analyzerSettings } from "@noisewave/scpi/analyzer";
import { filterBelow, noiseMeter, OVERLOAD, probed } from "./dialect.js";

export const rigolRsa = defineScpiDriver({
  name: "rigol-rsa",
  about: "Rigol RSA3000 or RSA5000 spectrum analyzer",
  capabilities: ["noisePower"],
  models: /^RSA[35]0\d\d/i,
  options: analyzerOptions,
  accuracy: { noiseBandwidth: DEFAULT_ACCURACY.noiseBandwidth },
  unconfirmed: [
    probed("INST:SEL?", "That the swept mode is `SA`"),
    probed("TRAC1:MODE WRIT", "Switches off trace averaging and hold"),
    probed("POW:GAIN?", "The preamplifier's state"),
    { command: "TRAC:DATA? TRACE1", about: "Gives text in dBm, with no block header" },
    OVERLOAD,
  ],
  connect(session, written, context) {
    const options = { ...written, preamplifier: written.preamplifier ?? true };
    return {
      noisePower: noiseMeter(session, options, context, {
        points: 101,
        filterFor: (hertz) => filterBelow(hertz, 10e6),
        widestVideoHz: 10e6,
        selectMode: () => session.ensure(["INST:SEL", "SA"]),
        // The detector `AVER` is a mean of voltages, which reads noise 1.05 dB low.
        settings: [
          ["TRAC1:MODE", "WRIT"],
          ["DET:TRAC1", "RAV"],
        ],
        traceQuery: "TRAC:DATA? TRACE1",
      }),
      settings: analyzerSettings(options),
    };
  },
});
