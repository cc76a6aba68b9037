// The commands that supplies share, but for how each maker names a channel.
import type { Call, Command } from "../../scpi/commands.js";
import { ignored, limitOf } from "../../scpi/kept.js";
import { integer, numeric, type Value } from "../../scpi/values.js";
import type { Delivered } from "./loads.js";
import type { Rating, Supply } from "./supply.js";

export const LEVEL = "[:LEVel][:IMMediate][:AMPLitude]";

/** Takes the channels that a call names out of its parameters. Where it names none, the selected one is meant. */
export type Addressing = (supply: Supply, call: Call) => { channels: number[]; rest: readonly string[] };

export const selectedChannel: Addressing = (supply, { parameters }) => ({
  channels: [supply.selected],
  rest: parameters,
});

const RANGES = {
  volts: ({ minVolts, maxVolts }: Rating) => numeric(minVolts, maxVolts, { V: 1, MV: 1e-3 }),
  limitAmps: ({ maxAmps }: Rating) => numeric(0, maxAmps, { A: 1, MA: 1e-3, UA: 1e-6 }),
};

export function rangeOf(supply: Supply, channel: number, key: keyof typeof RANGES): Value<number> {
  supply.output(channel);
  return RANGES[key](supply.model.channels[channel - 1]);
}

export interface Dialect {
  addressing: Addressing;
  /** The most parameters that name channels. */
  channelParameters: number;
  print(value: number): string;
}

/** The voltage or the current limit. */
export const level = (header: string, key: keyof typeof RANGES, dialect: Dialect): Command<Supply> => ({
  header,
  takes: 1 + dialect.channelParameters,
  queryTakes: 1 + dialect.channelParameters,
  write(supply, call) {
    const { channels, rest } = dialect.addressing(supply, call);
    const values = channels.map((channel) => rangeOf(supply, channel, key).parse(rest[0]));
    for (const [index, channel] of channels.entries()) supply.output(channel)[key] = values[index];
  },
  query(supply, call) {
    const { channels, rest } = dialect.addressing(supply, call);
    const answer = (channel: number) =>
      rest[0] ? Number(limitOf(rangeOf(supply, channel, key), rest[0])) : supply.output(channel)[key];
    return channels.map((channel) => dialect.print(answer(channel))).join(",");
  },
});

export function measurements({ addressing, channelParameters, print }: Dialect): Command<Supply>[] {
  const each = (supply: Supply, call: Call, read: (channel: number) => number) =>
    addressing(supply, call)
      .channels.map((channel) => print(read(channel)))
      .join(",");
  return [
    {
      header: "MEASure[:SCALar][:VOLTage][:DC]",
      queryTakes: channelParameters,
      query: (supply, call) => each(supply, call, (channel) => supply.measureVolts(channel)),
    },
    {
      header: "MEASure[:SCALar]:CURRent[:DC]",
      queryTakes: channelParameters,
      query: (supply, call) => supply.data(each(supply, call, (channel) => supply.measureAmps(channel))),
    },
  ];
}

/** Sets a channel's voltage, and its limit if one is given. Neither changes unless both are in range. */
export function apply(supply: Supply, channel: number, [volts, amps]: readonly string[]): void {
  const output = supply.output(channel);
  Object.assign(output, {
    volts: rangeOf(supply, channel, "volts").parse(volts),
    limitAmps: amps === undefined ? output.limitAmps : rangeOf(supply, channel, "limitAmps").parse(amps),
  });
}

/** 0 off, 1 constant current, 2 constant voltage. */
export const regulation = ({ on, limited }: Delivered): number => (on ? (limited ? 1 : 2) : 0);

export const CHANNEL_COMMANDS: Command<Supply>[] = [
  {
    header: "INSTrument:NSELect",
    takes: 1,
    write(supply, { parameters }) {
      supply.selected = integer(1, supply.outputs.length).parse(parameters[0]);
    },
    query: ({ selected }) => String(selected),
  },
  {
    header: "STATus:QUEStionable:INSTrument:ISUMmary#:CONDition",
    query: (supply, { suffixes }) => String(regulation(supply.delivered(suffixes[0]))),
  },
  ...["SYSTem:LOCal", "SYSTem:REMote", "SYSTem:RWLock", "SYSTem:BEEPer[:IMMediate]"].map((header) => ignored(header)),
];
