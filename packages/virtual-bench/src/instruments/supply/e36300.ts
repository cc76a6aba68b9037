import { CommandTable } from "../../scpi/commands.js";
import { COMMON_COMMANDS } from "../../scpi/common-commands.js";
import { ScpiError } from "../../scpi/errors.js";
import { SIGNED_ERROR_QUERY, scientific } from "../../scpi/keysight-replies.js";
import { flag } from "../../scpi/values.js";
import {
  type Addressing,
  apply,
  CHANNEL_COMMANDS,
  type Dialect,
  LEVEL,
  level,
  measurements,
} from "./shared-commands.js";
import type { Supply, SupplyModel } from "./supply.js";

const NAMES: Record<string, number> = { CH1: 1, CH2: 2, CH3: 3, P6V: 1, P25V: 2, N25V: 3 };

function named(text = ""): number {
  if (!Object.hasOwn(NAMES, text.toUpperCase())) throw new ScpiError(-224, text);
  return NAMES[text.toUpperCase()];
}

/** `(@1)`, `(@1,3)` or `(@1:3)`. */
function channelList(text: string): number[] {
  const [, inside] = /^\(@([1-3](?:[,:][1-3])*)\)$/.exec(text.replaceAll(" ", "")) ?? [];
  if (!inside) throw new ScpiError(-222, `the channel list ${text}`);
  return inside.split(",").flatMap((entry) => {
    const [first, last = first] = entry.split(":").map(Number);
    return [1, 2, 3].filter((channel) => channel >= first && channel <= last);
  });
}

const addressing: Addressing = (supply, { parameters }) => {
  const list = parameters.findIndex((text) => text.startsWith("("));
  if (list >= 0) return { channels: channelList(parameters.slice(list).join(",")), rest: parameters.slice(0, list) };
  if (/^(CH|[PN]\d)/i.test(parameters[0] ?? "")) return { channels: [named(parameters[0])], rest: parameters.slice(1) };
  if (parameters.length > 1) throw new ScpiError(-108);
  return { channels: [supply.selected], rest: parameters };
};

const dialect: Dialect = { addressing, channelParameters: 3, print: (value) => scientific(value, 8) };

/** Its highest channels give 25 V, which is too little for a noise source. */
export const E36300: SupplyModel = {
  driver: "keysight-e36300",
  name: "Keysight Technologies,E36312A",
  firmware: "2.1.0-1.0.4-1.12.virtual",
  channels: [
    { minVolts: 0, maxVolts: 6.18, maxAmps: 5.15, presetAmps: 5 },
    { minVolts: 0, maxVolts: 25.75, maxAmps: 1.03, presetAmps: 1 },
    { minVolts: 0, maxVolts: 25.75, maxAmps: 1.03, presetAmps: 1 },
  ],
  commands: new CommandTable<Supply>([
    SIGNED_ERROR_QUERY,
    ...COMMON_COMMANDS,
    ...CHANNEL_COMMANDS,
    ...measurements(dialect),
    level(`[SOURce]:VOLTage${LEVEL}`, "volts", dialect),
    level(`[SOURce]:CURRent${LEVEL}`, "limitAmps", dialect),
    {
      header: "OUTPut[:STATe]",
      takes: 4,
      queryTakes: 3,
      write(supply, call) {
        const { channels, rest } = addressing(supply, call);
        for (const channel of channels) supply.output(channel).on = flag.parse(rest[0]);
      },
      query: (supply, call) =>
        addressing(supply, call)
          .channels.map((channel) => flag.print(supply.output(channel).on))
          .join(","),
    },
    {
      header: "INSTrument[:SELect]",
      takes: 1,
      write: (supply, { parameters }) => Object.assign(supply, { selected: named(parameters[0]) }),
      query: ({ selected }) => `CH${selected}`,
    },
    {
      header: "APPLy",
      takes: 3,
      write(supply, { parameters: [name, ...levels] }) {
        if (levels.length > 0) apply(supply, named(name), levels);
        supply.selected = named(name);
      },
    },
  ]),
};
