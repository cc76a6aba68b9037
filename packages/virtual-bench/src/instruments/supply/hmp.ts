import { CommandTable, setting } from "../../scpi/commands.js";
import { COMMON_COMMANDS } from "../../scpi/common-commands.js";
import { ScpiError } from "../../scpi/errors.js";
import { ignored } from "../../scpi/kept.js";
import { flag } from "../../scpi/values.js";
import {
  apply,
  CHANNEL_COMMANDS,
  type Dialect,
  LEVEL,
  level,
  measurements,
  selectedChannel,
} from "./shared-commands.js";
import type { Supply, SupplyModel } from "./supply.js";

const dialect: Dialect = { addressing: selectedChannel, channelParameters: 0, print: (value) => value.toFixed(4) };

/** `OUTP:SEL` only arms a channel. `OUTP:GEN` switches all the armed ones, and `OUTP ON` does both. */
export const HMP: SupplyModel = {
  driver: "rs-hmp",
  name: "ROHDE&SCHWARZ,HMP4040",
  firmware: "HW50020003/SW2.62.virtual",
  channels: [1, 2, 3, 4].map(() => ({ minVolts: 0, maxVolts: 32.05, maxAmps: 10.01, presetAmps: 1 })),
  hasMaster: true,
  commands: new CommandTable<Supply>([
    ...COMMON_COMMANDS,
    ...CHANNEL_COMMANDS,
    ...measurements(dialect),
    level(`[SOURce]:VOLTage${LEVEL}`, "volts", dialect),
    level(`[SOURce]:CURRent${LEVEL}`, "limitAmps", dialect),
    setting("OUTPut:SELect", (supply: Supply) => supply.output(), "on", flag),
    setting("OUTPut:GENeral[:STATe]", (supply: Supply) => supply, "master", flag),
    {
      header: "OUTPut[:STATe]",
      takes: 1,
      write(supply, { parameters }) {
        const on = flag.parse(parameters[0]);
        supply.output().on = on;
        supply.master = on || (supply.master && supply.outputs.some((output) => output.on));
      },
      query: (supply) => flag.print(supply.delivered().on),
    },
    {
      header: "INSTrument[:SELect]",
      takes: 1,
      write(supply, { parameters: [name = ""] }) {
        const [, channel] = /^OUT(?:P|PUT)?([1-4])$/i.exec(name) ?? [];
        if (!channel) throw new ScpiError(-224, name);
        supply.selected = Number(channel);
      },
      query: ({ selected }) => `OUTP${selected}`,
    },
    {
      header: "APPLy",
      takes: 2,
      write: (supply, { parameters }) => apply(supply, supply.selected, parameters),
      query: (supply) => [supply.output().volts, supply.output().limitAmps].map(dialect.print).join(","),
    },
    ignored("SYSTem:MIX"),
  ]),
};
