import { DEFAULT_ACCURACY } from "@noisewave/core";
import { defineScpiDriver, refusal, type ScpiSession, type Setting } from "@noisewave/scpi";
import { analyzerOptions, analyzerSettings, enrTable, noiseSourceOptions } from "@noisewave/scpi/analyzer";
import { z } from "zod";
import { noiseMeter, OVERLOAD, probed } from "./dialect.js";

const MEAN_POWER: Setting[] = [
  ["TRAC1:TYPE", "WRIT"],
  ["DET:TRAC", "AVER"],
  // The preset, LOG, reads noise 2.51 dB low.
  ["AVER:TYPE", "RMS"],
  // Noise floor extension subtracts a model of the analyzer's own noise, and no preset ends it.
  ["CORR:NOIS:FLO", false],
  ["BAND:TYPE", "DB3"],
  // An alignment between cold and hot would step the gain.
  ["CAL:AUTO", "OFF"],
];

/** Only if need be, since choosing a measurement presets it. */
async function selectSweptSa(session: ScpiSession): Promise<void> {
  await session.ensure(["INST:SEL", "SA"]);
  if (!/^"?SAN/i.test(await session.query("CONF?"))) await session.write("CONF:SAN");
}

export const keysightXSeries = defineScpiDriver({
  name: "keysight-x-series",
  about: "Keysight X-series signal analyzer, with a noise source on its 28 V output",
  capabilities: ["noisePower", "noiseSource"],
  models: /^N90[0-4]\d[AB]/i,
  options: {
    ...analyzerOptions,
    ...noiseSourceOptions,
    noiseSourceOutput: z.boolean().default(true).describe("False for an analyzer without a 28 V output"),
  },
  accuracy: { noiseBandwidth: DEFAULT_ACCURACY.noiseBandwidth, enrDb: DEFAULT_ACCURACY.enrDb },
  unconfirmed: [
    probed("SOUR:NOIS:TYPE NORM", "Chooses the 28 V output, not a smart noise source"),
    probed("SOUR:NOIS OFF", "Switches that output"),
    probed("CAL:AUTO?", "Whether it aligns itself between sweeps"),
    probed("UNIT:POW DBM", "That the trace is then sent in dBm"),
    OVERLOAD,
  ],
  async connect(session, written, context) {
    // The preamplifiers are the options P03, P07, P26 and so on, by their highest frequency in gigahertz.
    const fitted = (await session.query("*OPT?")).match(/\bP\d\d\b/g) ?? [];
    const preamplifier = fitted.length > 0 ? (written.preamplifier ?? true) : written.preamplifier || undefined;
    const options = { ...written, preamplifier };
    const fullBand: Setting[] = fitted.some((option) => option !== "P03") ? [["POW:GAIN:BAND", "FULL"]] : [];

    async function switchSource(on: boolean): Promise<void> {
      await selectSweptSa(session);
      if (on) await session.set("SOUR:NOIS:TYPE", "NORM");
      await session.set("SOUR:NOIS", on);
    }

    return {
      noisePower: noiseMeter(session, options, context, {
        points: 101,
        usualRatio: 1.056,
        widestVideoHz: 8e6,
        selectMode: () => selectSweptSa(session),
        settings: [...MEAN_POWER, ...fullBand],
        traceQuery: "TRAC:DATA? TRACE1",
      }),
      noiseSource: {
        async check() {
          if (!options.noiseSourceOutput)
            throw refusal("`noiseSourceOutput` is false: add a `noiseSource` with the driver supply-noise-source");
        },
        async set(on) {
          await switchSource(on);
          await context.sleep(options.settling);
        },
        enr: () => enrTable(options.enr, context),
      },
      settings: analyzerSettings(options),
      async safeState() {
        if (options.noiseSourceOutput) await switchSource(false);
        await session.set("CAL:AUTO", "ON");
      },
    };
  },
});
