import { type Call, CommandTable } from "../../scpi/commands.js";
import { COMMON_COMMANDS } from "../../scpi/common-commands.js";
import { ScpiError } from "../../scpi/errors.js";
import { flag } from "../../scpi/values.js";
import {
  type Addressing,
  apply,
  CHANNEL_COMMANDS,
  type Dialect,
  LEVEL,
  level,
  measurements,
  selectedChannel,
} from "./shared-commands.js";
import type { Supply, SupplyModel } from "./supply.js";

const print = (value: number) => value.toFixed(4);

/** As in `OUTP CH2,ON`. */
const byName: Addressing = (supply, call) => {
  const [first = "", ...rest] = call.parameters;
  if (first.startsWith("(")) throw new ScpiError(-224, first);
  const [, channel] = /^CH(\d)$/i.exec(first) ?? [];
  return channel ? { channels: [Number(channel)], rest } : selectedChannel(supply, call);
};
/** As in `SOUR2:VOLT 5`. */
const bySuffix: Addressing = (_, { suffixes, parameters }) => ({ channels: [suffixes[0]], rest: parameters });

const channelOf = (supply: Supply, call: Call) => byName(supply, call).channels[0];

/** Volts, amperes and watts. */
function readAll(supply: Supply, call: Call): string[] {
  const channel = channelOf(supply, call);
  const volts = supply.measureVolts(channel);
  const amps = supply.measureAmps(channel);
  return [volts, amps, volts * amps].map(print);
}

const levels = (root: string, addressing: Addressing) => {
  const dialect: Dialect = { addressing, channelParameters: 0, print };
  return [level(`${root}:VOLTage${LEVEL}`, "volts", dialect), level(`${root}:CURRent${LEVEL}`, "limitAmps", dialect)];
};

/** It answers `OUTP?` with ON or OFF, and says CV of a channel that is off. */
export const DP800: SupplyModel = {
  driver: "rigol-dp800",
  name: "RIGOL TECHNOLOGIES,DP832",
  firmware: "00.01.16.virtual",
  channels: [32, 32, 5.3].map((maxVolts) => ({ minVolts: 0, maxVolts, maxAmps: 3.2, presetAmps: 3 })),
  commands: new CommandTable<Supply>([
    ...COMMON_COMMANDS,
    ...CHANNEL_COMMANDS,
    ...measurements({ addressing: byName, channelParameters: 1, print }),
    ...levels("[SOURce]", selectedChannel),
    ...levels("SOURce#", bySuffix),
    {
      header: "OUTPut[:STATe]",
      takes: 2,
      queryTakes: 1,
      write(supply, call) {
        supply.output(channelOf(supply, call)).on = flag.parse(byName(supply, call).rest[0]);
      },
      query: (supply, call) => (supply.output(channelOf(supply, call)).on ? "ON" : "OFF"),
    },
    {
      header: "OUTPut:MODE|CVCC",
      queryTakes: 1,
      query: (supply, call) => (supply.delivered(channelOf(supply, call)).limited ? "CC" : "CV"),
    },
    {
      header: "MEASure:ALL[:DC]",
      queryTakes: 1,
      query: (supply, call) => supply.data(readAll(supply, call).join(",")),
    },
    {
      header: "MEASure:POWEr|POWer[:DC]",
      queryTakes: 1,
      query: (supply, call) => supply.data(readAll(supply, call)[2]),
    },
    {
      header: "INSTrument[:SELect]",
      takes: 1,
      write(supply, call) {
        const channel = channelOf(supply, call);
        if (byName(supply, call).rest.length > 0) throw new ScpiError(-224, call.parameters[0]);
        supply.output(channel);
        supply.selected = channel;
      },
      query: ({ selected }) => `CH${selected}:${selected === 3 ? 5 : 30}V/3A`,
    },
    {
      header: "APPLy",
      takes: 3,
      write(supply, call) {
        const { channels, rest } = byName(supply, call);
        apply(supply, channels[0], rest);
        supply.selected = channels[0];
      },
    },
  ]),
};
