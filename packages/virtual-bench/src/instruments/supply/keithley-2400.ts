import { type Command, CommandTable, setting } from "../../scpi/commands.js";
import { COMMON_COMMANDS } from "../../scpi/common-commands.js";
import { ScpiError } from "../../scpi/errors.js";
import { ignored, kept } from "../../scpi/kept.js";
import { flag, integer, keyword, MISSING, numeric } from "../../scpi/values.js";
import { level } from "./shared-commands.js";
import {
  dialect,
  measuredFunction,
  meter,
  SOURCE_METER,
  SOURCE_METER_COMMANDS,
  tripped,
  VOLTS,
} from "./source-meter.js";
import type { Supply, SupplyModel } from "./supply.js";

const ELEMENTS = ["VOLTage", "CURRent", "RESistance", "TIME", "STATus"];
const COMPLIANCE_BIT = 8;

/** The fields of `FORM:ELEM`, in their fixed order. A quantity that is sourced but not measured reads as it was set. */
function reading(supply: Supply): string {
  const { source, sourceAmps, functions, elements, autoOff } = supply.meter;
  const output = supply.output();
  if (!output.on && !autoOff) throw new ScpiError(-221, "not permitted with the output off");
  output.on = true;
  const amps = supply.measureAmps();
  const fields: Record<string, number> = {
    VOLT: functions.includes("VOLT") ? supply.measureVolts() : source === "VOLT" ? output.volts : MISSING,
    CURR: functions.includes("CURR") ? amps : source === "CURR" ? sourceAmps : MISSING,
    RES: MISSING,
    TIME: supply.lab.clock.seconds,
    STAT: supply.delivered().limited ? COMPLIANCE_BIT : 0,
  };
  output.on = !autoOff;
  const chosen = Object.keys(fields).filter((name) => elements.includes(name));
  return supply.data(chosen.map((name) => dialect.print(fields[name])).join(","));
}

function enable({ meter }: Supply, functions: readonly string[]): void {
  if (!meter.concurrent && functions.length > 1) throw new ScpiError(-221, "concurrent measurement is off");
  meter.functions = [...new Set([...(meter.concurrent ? meter.functions : []), ...functions])];
}

/** It switches the output on, and leaves it on. */
const measure = (header: string, functions: readonly string[]): Command<Supply> => ({
  header,
  query(supply) {
    enable(supply, functions);
    supply.output().on = true;
    return reading(supply);
  },
});

export const KEITHLEY_2400: SupplyModel = {
  driver: "keithley-2400",
  name: "KEITHLEY INSTRUMENTS INC.,MODEL 2400",
  firmware: "C34.virtual",
  channels: [SOURCE_METER],
  commands: new CommandTable<Supply>([
    ...COMMON_COMMANDS,
    ...SOURCE_METER_COMMANDS,
    level("[SENSe#]:CURRent[:DC]:PROTection[:LEVel]", "limitAmps", dialect),
    setting("[SENSe#]:VOLTage[:DC]:PROTection[:LEVel]", meter, "limitVolts", VOLTS),
    tripped("[SENSe#]:CURRent[:DC]:PROTection:TRIPped", "VOLT"),
    tripped("[SENSe#]:VOLTage[:DC]:PROTection:TRIPped", "CURR"),
    setting("SOURce#:CLEar:AUTO", meter, "autoOff", flag),
    setting("[SENSe#]:FUNCtion:CONCurrent", meter, "concurrent", flag, (held) => {
      if (!held.concurrent) held.functions = ["VOLT"];
    }),
    {
      header: "[SENSe#]:FUNCtion[:ON]",
      takes: 3,
      write: (supply, { parameters }) => enable(supply, parameters.map(measuredFunction)),
      query: ({ meter }) => meter.functions.map((name) => `"${name === "RES" ? name : `${name}:DC`}"`).join(","),
    },
    {
      header: "[SENSe#]:FUNCtion[:ON]:ALL",
      write: ({ meter }) => Object.assign(meter, { concurrent: true, functions: ["VOLT", "CURR", "RES"] }),
    },
    { header: "[SENSe#]:FUNCtion:OFF:ALL", write: ({ meter }) => Object.assign(meter, { functions: [] }) },
    {
      header: "FORMat:ELEMents[:SENSe#]",
      takes: ELEMENTS.length,
      write: ({ meter }, { parameters }) =>
        Object.assign(meter, { elements: parameters.map((text) => keyword(...ELEMENTS).parse(text)) }),
      query: ({ meter }) => meter.elements.join(","),
    },
    { header: "READ", query: reading },
    measure("MEASure", []),
    measure("MEASure:VOLTage[:DC]", ["VOLT"]),
    measure("MEASure:CURRent[:DC]", ["CURR"]),
    kept("FORMat[:DATA]", keyword("ASCii"), "ASC"),
    ...["VOLTage", "CURRent"].map((name) => kept(`SOURce#:${name}:MODE`, keyword("FIXed"), "FIX")),
    ...["TRIGger", "ARM"].flatMap((layer) => [
      kept(`${layer}[:SEQuence#]:COUNt`, integer(1, 1), 1),
      kept(`${layer}[:SEQuence#]:SOURce`, keyword("IMMediate"), "IMM"),
    ]),
    kept("SOURce#:DELay", numeric(0, 9999.999), 0.001),
    kept("SOURce#:DELay:AUTO", flag, true),
    kept("OUTPut#:SMODe", keyword("HIMPedance", "NORMal", "ZERO", "GUARd"), "NORM"),
    kept("[SENSe#]:AVERage[:STATe]", flag, false),
    kept("[SENSe#]:AVERage:TCONtrol", keyword("MOVing", "REPeat"), "REP"),
    kept("[SENSe#]:AVERage:COUNt", integer(1, 100), 10),
    kept("[SENSe#]:RESistance:MODE", keyword("MANual"), "MAN"),
    kept("SYSTem:AZERo[:STATe]", keyword("ON", "OFF", "ONCE", "1", "0"), "1"),
    kept("SYSTem:RSENse", flag, false),
    kept("SYSTem:LFRequency", integer(50, 60), 50),
    kept("SYSTem:LFRequency:AUTO", flag, true),
    kept("DISPlay:ENABle", flag, true),
    ignored("TRIGger:CLEar"),
    ignored("SYSTem:LOCal"),
  ]),
};
