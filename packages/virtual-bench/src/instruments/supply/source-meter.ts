// What Keithley's 2400 and 2450 share.
import { type Command, setting } from "../../scpi/commands.js";
import { ignored, kept } from "../../scpi/kept.js";
import { scientific } from "../../scpi/keysight-replies.js";
import { flag, keyword, numeric, quoted } from "../../scpi/values.js";
import { type Dialect, LEVEL, level, selectedChannel } from "./shared-commands.js";
import type { Rating, Supply } from "./supply.js";

/** At power-on the limit is 105 µA, which starves any amplifier. */
export const SOURCE_METER: Rating = { minVolts: -210, maxVolts: 210, maxAmps: 1.05, presetAmps: 105e-6 };
export const AMPS = numeric(-1.05, 1.05);
export const VOLTS = numeric(-210, 210);

export const dialect: Dialect = {
  addressing: selectedChannel,
  channelParameters: 0,
  print: (value) => scientific(value, 6),
};

export const meter = (supply: Supply) => supply.meter;

/** `"CURR:DC"` and `'current'` are both CURR. */
export const measuredFunction = (text: string | undefined): string =>
  keyword("VOLTage", "CURRent", "RESistance").parse(quoted.parse(text).replace(/:DC$/i, ""));

/** Whether it is in its limit while it sources that quantity. */
export const tripped = (header: string, source: "VOLT" | "CURR"): Command<Supply> => ({
  header,
  query: (supply) => flag.print(supply.meter.source === source && supply.delivered().limited),
});

/** The ranges are decades. */
const decadeAbove = (amps: number): number =>
  [1e-6, 1e-5, 1e-4, 1e-3, 1e-2, 0.1].find((range) => Math.abs(amps) <= 1.05 * range) ?? 1;

export const SOURCE_METER_COMMANDS: Command<Supply>[] = [
  setting("OUTPut#[:STATe]", (supply: Supply) => supply.output(), "on", flag),
  setting("SOURce#:FUNCtion[:MODE]", meter, "source", keyword("VOLTage", "CURRent")),
  level(`SOURce#:VOLTage${LEVEL}`, "volts", dialect),
  setting(`SOURce#:CURRent${LEVEL}`, meter, "sourceAmps", AMPS),
  setting("[SENSe#]:CURRent[:DC]:RANGe:AUTO", meter, "autoRange", flag),
  setting("[SENSe#]:CURRent[:DC]:RANGe[:UPPer]", meter, "rangeAmps", numeric(-1.05, 1.05, {}, decadeAbove), (held) => {
    held.autoRange = false;
  }),
  kept("SOURce#:VOLTage:RANGe", VOLTS, 21),
  kept("SOURce#:CURRent:RANGe", AMPS, 1.05e-4),
  kept("[SENSe#]:VOLTage[:DC]:RANGe[:UPPer]", VOLTS, 21),
  ...["SOURce#:VOLTage", "SOURce#:CURRent", "[SENSe#]:VOLTage[:DC]"].map((root) =>
    kept(`${root}:RANGe:AUTO`, flag, true),
  ),
  ...["VOLTage", "CURRent"].map((name) => kept(`[SENSe#]:${name}[:DC]:NPLCycles`, numeric(0.01, 10), 1)),
  kept("ROUTe:TERMinals", keyword("FRONt", "REAR"), "FRON"),
  ignored("ABORt"),
  ignored("STATus:PRESet"),
  ignored("SYSTem:CLEar"),
  ignored("SYSTem:BEEPer[:IMMediate]", 2),
];
