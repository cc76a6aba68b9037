import { type Call, type Command, CommandTable, setting } from "../../scpi/commands.js";
import { COMMON_COMMANDS } from "../../scpi/common-commands.js";
import { ScpiError } from "../../scpi/errors.js";
import { constant, ignored, kept } from "../../scpi/kept.js";
import { flag, integer, keyword, numeric, quoted } from "../../scpi/values.js";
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

const ELEMENT = keyword("READing", "SOURce");

/** The one function that is measured, or the elements that are named after the buffer. The output stays as it is. */
function reading(supply: Supply, { parameters: [buffer = "'defbuffer1'", ...elements] }: Call): string {
  if (!/^defbuffer[12]$/.test(quoted.parse(buffer))) throw new ScpiError(-224, buffer);
  const { source, sourceAmps, functions, readBack } = supply.meter;
  const volts = supply.measureVolts();
  const amps = supply.measureAmps();
  const measured: Record<string, number> = { VOLT: volts, CURR: amps, RES: volts / amps || 0 };
  const set = source === "VOLT" ? supply.output().volts : sourceAmps;
  const fields: Record<string, number> = { READ: measured[functions[0]], SOUR: readBack ? measured[source] : set };
  const chosen = elements.length > 0 ? elements.map(ELEMENT.parse) : ["READ"];
  return supply.data(chosen.map((name) => dialect.print(fields[name])).join(","));
}

/** It leaves that function selected. */
const measure = (name: "VOLTage" | "CURRent"): Command<Supply> => ({
  header: `MEASure:${name}[:DC]`,
  queryTakes: 3,
  query(supply, call) {
    supply.meter.functions = [measuredFunction(`'${name}'`)];
    return reading(supply, call);
  },
});

export const KEITHLEY_2450: SupplyModel = {
  driver: "keithley-2450",
  name: "KEITHLEY INSTRUMENTS,MODEL 2450",
  firmware: "1.7.12b.virtual",
  channels: [SOURCE_METER],
  commands: new CommandTable<Supply>([
    { header: "SYSTem:ERRor[:NEXT]", query: ({ errors }) => errors.shift()?.entry ?? '0,"No error;0;0 0"' },
    ...COMMON_COMMANDS,
    ...SOURCE_METER_COMMANDS,
    level("SOURce#:VOLTage:ILIMit[:LEVel]", "limitAmps", dialect),
    setting("SOURce#:CURRent:VLIMit[:LEVel]", meter, "limitVolts", VOLTS),
    tripped("SOURce#:VOLTage:ILIMit[:LEVel]:TRIPped", "VOLT"),
    tripped("SOURce#:CURRent:VLIMit[:LEVel]:TRIPped", "CURR"),
    setting("SOURce#:VOLTage|CURRent:READ:BACK", meter, "readBack", flag),
    {
      header: "[SENSe#]:FUNCtion[:ON]",
      takes: 1,
      write: ({ meter }, { parameters }) => Object.assign(meter, { functions: [measuredFunction(parameters[0])] }),
      query: ({ meter: { functions } }) => (functions[0] === "RES" ? '"RES"' : `"${functions[0]}:DC"`),
    },
    { header: "READ|MEASure", queryTakes: 3, query: reading },
    measure("VOLTage"),
    measure("CURRent"),
    kept("*LANG", keyword("SCPI"), "SCPI"),
    kept("[SENSe#]:COUNt", integer(1, 1), 1),
    ...["VOLTage", "CURRent"].flatMap((name) => [
      kept(`[SENSe#]:${name}[:DC]:RSENse`, flag, false),
      kept(`[SENSe#]:${name}[:DC]:AZERo[:STATe]`, flag, true),
      kept(`SOURce#:${name}:DELay`, numeric(0, 1e4), 0),
      kept(`SOURce#:${name}:DELay:AUTO`, flag, true),
      kept(`OUTPut#:${name}[:DC]:SMODe`, keyword("HIMPedance", "NORMal", "ZERO", "GUARd"), "NORM"),
    ]),
    constant("SYSTem:LFRequency", "50"),
    ignored("STATus:CLEar"),
    ignored("TRACe:CLEar", 1),
  ]),
};
