import { type Command, setting } from "../../scpi/commands.js";
import { overloadRegister } from "../../scpi/common-commands.js";
import { ScpiError } from "../../scpi/errors.js";
import { flag, keyword } from "../../scpi/values.js";
import { PORTS } from "./channel.js";
import { ofChannel, ofVna } from "./holders.js";
import type { VnaModel } from "./models.js";
import type { Vna } from "./vna.js";

function holdAll(vna: Vna, continuous: boolean): void {
  for (const channel of vna.channels.values()) channel.continuous = continuous;
}

const measuring = (vna: Vna) => [...vna.channels].filter(([, channel]) => channel.measuring).map(([number]) => number);

function start(vna: Vna, numbers: number[]): void {
  if (numbers.some((number) => vna.channel(number).continuous)) throw new ScpiError(-213);
  vna.sweep(numbers);
}

const BOTH: Command<Vna>[] = [
  { header: "INSTrument:PORT:COUNt", query: ({ model }) => String(model.ports ?? PORTS.length) },
  {
    header: "SYSTem:FREQuency",
    queryTakes: 1,
    query: ({ model }, { parameters }) =>
      String(keyword("MINimum", "MAXimum").parse(parameters[0]) === "MIN" ? model.minHz : model.maxHz),
  },
  setting("SYSTem:DISPlay:UPDate", ofVna, "display", keyword("ON", "OFF", "ONCE")),
  setting("OUTPut#[:STATe]", ofVna, "rfOn", flag),
  setting("TRIGger#[:SEQuence]:SOURce", ofChannel, "trigger", keyword("IMMediate")),
  {
    header: "CONFigure:CHANnel#[:STATe]",
    takes: 1,
    write: (vna, { suffixes: [number], parameters }) =>
      flag.parse(parameters[0]) ? vna.channel(number) : vna.channels.delete(number),
    query: (vna, { suffixes }) => flag.print(vna.channels.has(suffixes[0])),
  },
  { header: "ABORt", write: (vna) => vna.begin(undefined) },
  ...overloadRegister("STATus:QUEStionable:INTegrity:HARDware"),
];

const ZVA: Command<Vna>[] = [
  setting("INITiate#:CONTinuous", ofChannel, "continuous", flag, (channel, vna) => holdAll(vna, channel.continuous)),
  setting("INITiate#[:IMMediate]:SCOPe", ofVna, "scope", keyword("ALL", "SINGle")),
  setting("DIAGnostic:SERVice:RFPower", ofVna, "rfOn", flag),
  {
    header: "INITiate#[:IMMediate]",
    write(vna, { suffixes: [number] }) {
      vna.channel(number);
      start(vna, vna.scope === "ALL" ? measuring(vna) : [number]);
    },
  },
];

const ZNX: Command<Vna>[] = [
  setting("INITiate#:CONTinuous", ofChannel, "continuous", flag),
  setting("CONFigure:CHANnel#:MEASure[:STATe]", ofChannel, "measuring", flag),
  {
    header: "INITiate:CONTinuous:ALL",
    takes: 1,
    write: (vna, { parameters }) => holdAll(vna, flag.parse(parameters[0])),
  },
  { header: "INITiate#[:IMMediate]", write: (vna, { suffixes: [number] }) => start(vna, [number]) },
  { header: "INITiate[:IMMediate]:ALL", write: (vna) => start(vna, measuring(vna)) },
  { header: "INSTrument:TPORT:COUNt", query: ({ model }) => String(model.ports ?? PORTS.length) },
  {
    header: "SYSTem:COMMunicate:RDEVice:AKAL:PORTs",
    queryTakes: 1,
    query: () => "1,PC35,FEM,2,PC35,FEM,3,PC35,FEM,4,PC35,FEM",
  },
];

export const systemCommands = (model: VnaModel): Command<Vna>[] => [...BOTH, ...(model.dialect === "zva" ? ZVA : ZNX)];
