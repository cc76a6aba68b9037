import { DEFAULT_ACCURACY, defineDriver } from "@noisewave/core";
import { commonOptions, quote, refusal, sharedSession } from "@noisewave/scpi";
import { z } from "zod";
import { readMeterTrace } from "./meter-trace.js";
import { checkLevel } from "./range.js";

const METERS = "SYST:COMM:RDEV:PMET";

const unconfirmed = [
  { command: `${METERS}1:DEF?`, about: "Identifies the sensor; the strings for an NRP-Z55 are not known" },
  { command: "CALC2:DATA? FDAT", about: "That a Pmtr trace in the format MLOG is in dBm" },
];

export const rsNrpViaVna = defineDriver({
  name: "rs-nrp-via-vna",
  about: "Rohde & Schwarz NRP-Z power sensor on a network analyzer's USB port",
  capabilities: ["absolutePower"],
  unconfirmed,
  options: z.strictObject({
    via: z.string().default("vna").describe("The role of the network analyzer"),
    meter: z.int().min(1).max(16).default(1).describe("The sensor's number on the analyzer"),
    define: z
      .strictObject({ driver: z.string(), address: z.string() })
      .optional()
      .describe("Configures the sensor on the analyzer, if it is not there yet"),
    serial: z.string().optional().describe("The sensor's serial number, if its address on the analyzer is not that"),
    timeout: commonOptions.timeout,
    accuracy: commonOptions.accuracy,
  }),

  async connect({ via, meter, define, serial, timeout, accuracy }, context) {
    if (via === context.role) throw refusal(`via names the sensor's own role, "${via}": name the network analyzer's`);
    const { session, tone } = sharedSession(await context.peer(via)) ?? {};
    if (!session || !tone) throw refusal(`the role "${via}" is no R&S network analyzer: set via to the role of one`);

    const header = `${METERS}${meter}`;
    if (define) await session.write(`${header}:DEF 'noisewave',${quote(define.driver)},'USB',${quote(define.address)}`);
    if ((await session.queryNumber(`${METERS}:COUN?`)) < meter) {
      const remedy = "plug the sensor into it, and configure it there or with define in the bench file";
      throw refusal(`the analyzer has no power meter ${meter}: ${remedy}`, `${METERS}:COUN?`);
    }
    const [, model = "", , address = ""] = await session.queryStrings(`${header}:DEF?`);

    // The session belongs to the analyzer, and outlives this instrument.
    let closed = false;
    const checkOpen = () => {
      if (closed) throw refusal("the power sensor was closed");
    };
    const sourcesOn = () => session.queryBoolean("OUTP?");
    const read = async (frequencyHz: number) => {
      checkOpen();
      return readMeterTrace(session, tone, { meter, frequencyHz, seconds: timeout / 2 });
    };
    return {
      absolutePower: {
        check: async (demand) => checkLevel(model, demand),
        async zero() {
          checkOpen();
          if (await sourcesOn()) throw refusal("the sensor cannot be zeroed while the sources are on", "OUTP?");
          await session.complete(`${header}:AZER`, timeout / 2);
        },
        read,
      },
      snapshot: async () => ({
        vendor: "Rohde&Schwarz",
        model,
        serial: serial ?? address,
        firmware: "",
        settings: {},
        accuracy: { sourcePowerDb: DEFAULT_ACCURACY.sourcePowerDb, ...accuracy },
      }),
      async diagnose() {
        await session.set("OUTP", false);
        return [
          await session.check(unconfirmed[0].command, () => session.query(`${header}:DEF?`)),
          await session.check(unconfirmed[1].command, async () => `${(await read(1e9)).toPrecision(3)} W with no RF`),
        ];
      },
      safeState: async () => {},
      async close() {
        closed = true;
      },
    };
  },
});
