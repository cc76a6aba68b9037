import { type Command, setting } from "../../scpi/commands.js";
import { COMMON_COMMANDS } from "../../scpi/common-commands.js";
import { ScpiError } from "../../scpi/errors.js";
import { constant, ignored, kept, onlyOff } from "../../scpi/kept.js";
import { doubleQuoted, SIGNED_ERROR_QUERY, scientific, withSign } from "../../scpi/keysight-replies.js";
import { flag, integer, keyword } from "../../scpi/values.js";
import type { VnaModel } from "../vna/models.js";
import { ofChannel, ofPna } from "./holders.js";
import { IF_BANDWIDTHS } from "./model.js";
import type { Pna } from "./pna.js";
import { ATTENUATORS } from "./source-commands.js";

const UNLEVELLED_BIT = 4;
const CAPABILITY = "SYSTem:CAPability";
const HARDWARE = "STATus:QUEStionable:INTegrity:HARDware";

const [COMMON_OPC] = COMMON_COMMANDS.filter(({ header }) => header === "*OPC");

const preferences = (pna: Pna) => pna.preferences;
const list = (numbers: Iterable<number>) => doubleQuoted.print([...numbers].sort((a, b) => a - b).join(","));

function existing(pna: Pna, written: string | undefined): number {
  const number = integer(1, 200).parse(written);
  if (!pna.channels.has(number)) throw new ScpiError(-114, `channel ${number} not found`);
  return number;
}

const TRIGGER_COMMANDS: Command<Pna>[] = [
  setting(
    "SENSe#:SWEep:MODE",
    ofChannel,
    "mode",
    keyword("HOLD", "CONTinuous", "GROups", "SINGle"),
    (channel, pna, [number]) => {
      channel.count = channel.mode === "GRO" ? channel.groups : 1;
      if (pna.triggerSource === "IMM" && channel.mode !== "CONT") pna.trigger([number]);
    },
  ),
  setting("SENSe#:SWEep:GROups:COUNt", ofChannel, "groups", withSign(integer(1, 2e6))),
  setting("TRIGger[:SEQuence]:SOURce", ofPna, "triggerSource", keyword("IMMediate", "MANual", "EXTernal")),
  setting("TRIGger[:SEQuence]:SCOPe", ofPna, "scope", keyword("ALL", "CURRent", "ACTive")),
  setting("INITiate#:CONTinuous", ofPna, "triggerSource", {
    parse: (text) => (flag.parse(text) ? "IMM" : "MAN"),
    print: (source) => flag.print(source === "IMM"),
  }),
  {
    header: "INITiate#[:IMMediate]",
    write(pna, { suffixes: [number] }) {
      if (pna.triggerSource !== "MAN") throw new ScpiError(-213);
      const allHold = [...pna.channels.values()].every(({ mode }) => mode === "HOLD");
      if (pna.scope === "CURR" && allHold) pna.sweep([number]);
      else pna.trigger(pna.scope === "ALL" ? [...pna.channels.keys()] : [number]);
    },
  },
  { header: "ABORt", write: (pna) => pna.begin(undefined) },
  {
    header: "SYSTem:CHANnels:HOLD",
    write(pna) {
      for (const channel of pna.channels.values()) channel.mode = "HOLD";
    },
  },
];

export function systemCommands({ ports = 4, minHz, maxHz, maxPoints }: VnaModel): Command<Pna>[] {
  const ofAPort = (header: string, answer: string): Command<Pna> => ({
    header: `${CAPABILITY}:HARDware:ATTenuator:${header}`,
    queryTakes: 1,
    query(_, { parameters }) {
      integer(1, ports).parse(parameters[0]);
      return answer;
    },
  });
  return [
    SIGNED_ERROR_QUERY,
    ...TRIGGER_COMMANDS,
    { ...COMMON_OPC, query: ({ busy }) => busy?.then(() => "+1") ?? "+1" },
    constant("*OPT", doubleQuoted.print(ports === 4 ? "423,P04" : "219,P02")),
    {
      header: "SYSTem:FPReset",
      write(pna) {
        pna.reset();
        pna.channels.clear();
      },
    },
    { header: "SYSTem:CHANnels:CATalog", query: (pna) => list(pna.channels.keys()) },
    {
      header: "SYSTem:CHANnels:DELete",
      takes: 1,
      write: (pna, { parameters }) => pna.channels.delete(existing(pna, parameters[0])),
    },
    {
      header: "SYSTem:MEASure|MEASurement:CATalog",
      queryTakes: 1,
      query: (pna, { parameters: [channel] }) =>
        list((channel ? pna.channel(existing(pna, channel)).traces : pna.measurements).map(({ number }) => number)),
    },
    { header: "SYSTem:ACTive:CHANnel", query: ({ active, channels }) => `+${channels.has(active) ? active : 0}` },
    setting("SYSTem:PREFerences:ITEM:RECeivers:CERRor[:STATe]", preferences, "overloadWarnings", flag),
    setting("SYSTem:PREFerences:ITEM:OFFSet:RCV", preferences, "receiverOffset", flag),
    setting("SYSTem:PREFerences:ITEM:OFFSet:SRC", preferences, "sourceOffset", flag),
    { header: `${HARDWARE}:CONDition`, query: ({ unlevelled }) => `+${unlevelled.condition ? UNLEVELLED_BIT : 0}` },
    {
      header: `${HARDWARE}[:EVENt]`,
      query({ unlevelled }) {
        const bits = unlevelled.event ? UNLEVELLED_BIT : 0;
        unlevelled.event = false;
        return `+${bits}`;
      },
    },
    constant(`${CAPABILITY}:HARDware:PORTs[:INTernal]:COUNt`, `+${ports}`),
    constant(`${CAPABILITY}:FREQuency:MINimum`, scientific(minHz)),
    constant(`${CAPABILITY}:FREQuency:MAXimum`, scientific(maxHz)),
    constant(`${CAPABILITY}:POINts:MAXimum`, `+${maxPoints}`),
    constant(`${CAPABILITY}:IFBW:MAXimum`, scientific(Math.max(...IF_BANDWIDTHS))),
    constant(`${CAPABILITY}:IFBW:CATalog`, IF_BANDWIDTHS.map((hertz) => scientific(hertz)).join(",")),
    ofAPort("RECeiver:EXISts", "1"),
    ofAPort("RECeiver:MAXimum", scientific(ATTENUATORS.receiverDb)),
    ofAPort("SOURce:MAXimum", scientific(ATTENUATORS.sourceDb)),
    ofAPort("RECeiver|SOURce:STEP[:SIZE]", scientific(ATTENUATORS.stepDb)),
    constant("SENSe#:CLASs:NAME", '"Standard"'),
    onlyOff("SENSe#:FOM[:STATe]"),
    kept("DISPlay:ENABle|VISible", flag, true),
    kept("DISPlay:WINDow#[:STATe]", flag, true),
    kept("DISPlay[:WINDow#]:TRACe#[:STATe]", flag, true),
    ignored("DISPlay:WINDow#:TRACe#:FEED#", 1),
    {
      header: "DISPlay:WINDow#:CATalog",
      query: ({ measurements }) =>
        measurements.length > 0 ? list(measurements.map(({ number }) => number)) : '"EMPTY"',
    },
    {
      header: "SYSTem:ACTive:MEASurement",
      query: ({ channels, active }) => doubleQuoted.print(channels.get(active)?.selected?.name ?? ""),
    },
    ignored("DISPlay:MEASure#:FEED#", 1),
  ];
}
