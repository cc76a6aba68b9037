import { DEFAULT_ACCURACY } from "@noisewave/core";
import { defineScpiDriver, quote, refusal } from "@noisewave/scpi";
import { z } from "zod";
import { checkLevel, type LevelRange } from "./range.js";

/** A U2000 may take twice this. */
const ZERO_SECONDS = 20;
/** The meters take 20 samples a second. */
const SAMPLE_SECONDS = 0.05;
const TABLE = "SENS:CORR:CSET1";
/** The meter knows an 8480 sensor only by its last letter. Option CFT makes an N8480 like one. */
const HOLDS_NO_FACTORS = /^[ABDH]$|^848|CFT/i;
/** The tables that come with the meter: all ones, or typical of a model. */
const BUILT_IN_TABLE = /^(DEFAULT|(HP)?848\d[A-Z]|[QR]8486[AD])$/i;

/** By the sensor's type. The first that fits counts. */
const RANGES: [RegExp, LevelRange][] = [
  [/^(848\d)?D$/i, { least: -70, most: -20 }],
  [/^(N?848\d)?B$/i, { least: 0, most: 44 }],
  [/^(N?848\d)?H$/i, { least: -15, most: 35 }],
  [/^A$|^N?848|^N192|^U202/i, { least: -35, most: 20 }],
  [/B$/i, { least: -30, most: 44 }],
  [/H$/i, { least: -50, most: 30 }],
  [/^/, { least: -70, most: 20 }],
];

const unquoted = (reply: string) => reply.replace(/^"|"$/g, "");

export const keysightPowerMeter = defineScpiDriver({
  name: "keysight-power-meter",
  about: "Keysight EPM or P-series power meter with its sensor on channel A, or a U2000 sensor",
  capabilities: ["absolutePower"],
  models: /^(E441[6-9]|EPM-44|N191[1-4]|U20\d\d)/i,
  options: {
    averages: z.int().min(1).max(1024).default(16).describe("The averaging count"),
    table: z
      .string()
      .min(1)
      .optional()
      .describe("The meter's table with an 8480 sensor's calibration factors. Default: the selected one"),
  },
  accuracy: { sourcePowerDb: DEFAULT_ACCURACY.sourcePowerDb },
  unconfirmed: [
    { command: "SERV:SENS:TYPE?", about: "Names the sensor; confirmed on the EPM only", probe: "SERV:SENS:TYPE?" },
    { command: "CAL:ZERO:AUTO ONCE", about: "That a P-series meter zeroes as an EPM does, and `*OPC?` waits for it" },
  ],
  async connect(session, options) {
    const isSensor = /^U2/i.test(session.identity.model);
    const sensor = isSensor ? session.identity.model : unquoted(await session.query("SERV:SENS:TYPE?"));
    const table =
      options.table ?? (HOLDS_NO_FACTORS.test(sensor) ? unquoted(await session.query(`${TABLE}:SEL?`)) : undefined);

    async function useTable(name: string): Promise<void> {
      if (/^(DEFAULT)?$/i.test(name))
        throw refusal(
          "an 8480 sensor holds no calibration factors: enter those on its label in one of the meter's tables, and name that as `table`",
        );
      await session.write(`${TABLE}:SEL ${quote(name)}`);
      await session.set(`${TABLE}:STAT`, true);
    }

    async function configure(frequencyHz: number): Promise<void> {
      // A reset removes an offset or duty cycle that an earlier user left on, and keeps the zero and the calibration.
      await session.write("*RST");
      await session.set("INIT:CONT", false);
      await session.set("TRIG:SOUR", "IMM");
      await session.set("UNIT:POW", "W");
      // A stated count ends automatic averaging, whose time nobody can foresee.
      await session.set("SENS:AVER:COUN", options.averages);
      if (table !== undefined) await useTable(table);
      await session.set("SENS:FREQ", frequencyHz, { tolerance: frequencyHz * 1e-5 });
    }

    return {
      absolutePower: {
        async check(demand, warn) {
          checkLevel(`sensor of type ${sensor}`, demand, RANGES.find(([type]) => type.test(sensor))?.[1]);
          await configure(demand.frequencyHz[0]);
          await configure(demand.frequencyHz[demand.frequencyHz.length - 1]);
          if (table !== undefined && BUILT_IN_TABLE.test(table))
            warn?.(
              `The power meter's table ${table} has typical calibration factors. Enter those on the sensor's label in a table of your own, and name that as \`table\` in the bench file.`,
            );
        },
        async zero() {
          if (isSensor) await session.set("CAL:ZERO:TYPE", "EXT");
          await session.complete("CAL:ZERO:AUTO ONCE", ZERO_SECONDS);
        },
        async read(frequencyHz) {
          await configure(frequencyHz);
          return session.queryNumber("READ?", options.averages * SAMPLE_SECONDS);
        },
      },
      settings: { sensor, ...(table !== undefined && { table }) },
    };
  },
});
