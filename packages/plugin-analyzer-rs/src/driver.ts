import { DEFAULT_ACCURACY } from "@noisewave/core";
import { defineScpiDriver } from "@noisewave/scpi";
import {
  analyzerOptions,
  analyzerSettings,
  enrTable,
  noiseSourceOptions,
  zeroSpanMeter,
} from "@noisewave/scpi/analyzer";
import { z } from "zod";
import { fsvZeroSpan } from "./zero-span.js";

const NOISE_SOURCE = "DIAG:SERV:NSO";

const probed = (command: string, about: string) => ({ command, about, probe: command });

export const rsFsv = defineScpiDriver({
  name: "rs-fsv",
  about: "Rohde & Schwarz FSV signal analyzer, with a noise source on its 28 V output",
  capabilities: ["noisePower", "noiseSource"],
  models: /^FS[VW]/i,
  options: {
    ...analyzerOptions,
    ...noiseSourceOptions,
    overloadCheck: z.boolean().default(true).describe("Whether to read the overload flags after each sweep"),
  },
  accuracy: { noiseBandwidth: DEFAULT_ACCURACY.noiseBandwidth, enrDb: DEFAULT_ACCURACY.enrDb },
  unconfirmed: [
    probed(`${NOISE_SOURCE} OFF`, "Switches the noise source's 28 V supply"),
    probed(`${NOISE_SOURCE}?`, "Reads that supply's state back"),
    probed("SWE:COUN 1", "One sweep a reading"),
    probed("DISP:TRAC:MODE WRIT", "Switches off trace averaging and hold"),
    probed("CALC:UNIT:POW DBM", "That the trace is then sent in dBm"),
    probed("DISP:TRAC:Y:RLEV:OFFS 0", "Removes a level offset"),
  ],
  async connect(session, options, context) {
    // Options B22 and B24 are the preamplifiers.
    const fitted = /\bB2[24]\b/.test(await session.query("*OPT?"));
    const preamplifier = fitted ? (options.preamplifier ?? true) : options.preamplifier || undefined;
    return {
      noisePower: zeroSpanMeter(session, options, fsvZeroSpan(session, { ...options, preamplifier })),
      noiseSource: {
        async set(on) {
          await session.set(NOISE_SOURCE, on);
          await context.sleep(options.settling);
        },
        enr: () => enrTable(options.enr, context),
      },
      settings: analyzerSettings({ ...options, preamplifier }),
      safeState: () => session.set(NOISE_SOURCE, false),
    };
  },
});
