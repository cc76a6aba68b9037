// What general-purpose clients ask to find their way round an instrument.
import { type Command, setting } from "../../scpi/commands.js";
import { ScpiError } from "../../scpi/errors.js";
import { flag, quoted } from "../../scpi/values.js";
import { calGroupsOf } from "./calibration-commands.js";
import { ofChannel, ofPort } from "./holders.js";
import type { Vna } from "./vna.js";

const HOME = "C:\\Rohde&Schwarz\\Nwa";
const CAL_POOL = `${HOME}\\Calibration\\Data`;
const FOLDERS = [HOME, `${HOME}\\Calibration`, CAL_POOL];
const FREE_BYTES = 1e9;
const CAL_GROUP_BYTES = 1024;

function channelOfTrace(vna: Vna, written: string | undefined): number {
  const wanted = quoted.parse(written).toUpperCase();
  const found = [...vna.channels].find(([, { traces }]) => traces.some(({ name }) => name.toUpperCase() === wanted));
  if (!found) throw new ScpiError(-224, `the trace ${written} does not exist`);
  return found[0];
}

function changeFolder(vna: Vna, written: string | undefined): void {
  const path = /^DEF(AULT)?$/i.test(written ?? "") ? HOME : quoted.parse(written);
  const wanted = (path.includes(":") ? path : `${vna.folder ?? HOME}\\${path}`).toUpperCase();
  const folder = FOLDERS.find((each) => each.toUpperCase() === wanted);
  if (!folder) throw new ScpiError(-256, path);
  vna.folder = folder;
}

/** Bytes used and free, then a name, a mark of folders and a size for each entry. */
function listFolder(vna: Vna): string {
  const here = vna.folder ?? HOME;
  const files = here === CAL_POOL ? calGroupsOf(vna) : [];
  const below = FOLDERS[FOLDERS.indexOf(here) + 1]?.slice(here.length + 1);
  const entries = [...(below ? [`${below}, <DIR>, 0`] : []), ...files.map((name) => `${name}, , ${CAL_GROUP_BYTES}`)];
  return [files.length * CAL_GROUP_BYTES, FREE_BYTES, ...entries].join(", ");
}

export const CATALOGUE_COMMANDS: Command<Vna>[] = [
  {
    header: "CONFigure:CHANnel#:CATalog",
    query: (vna) => quoted.print([...vna.channels.keys()].map((number) => `${number},Ch${number}`).join(",")),
  },
  {
    header: "CONFigure:TRACe#:CATalog",
    query(vna) {
      const traces = [...vna.channels.values()].flatMap((channel) => channel.traces);
      return quoted.print(traces.map(({ name }, index) => `${index + 1},${name}`).join(","));
    },
  },
  {
    header: "CONFigure:TRACe:CHANnel:NAME:ID",
    queryTakes: 1,
    query: (vna, { parameters }) => String(channelOfTrace(vna, parameters[0])),
  },
  // There is no screen to draw on.
  { header: "DISPlay[:WINDow#]:TRACe#:EFEed", takes: 1, write: (vna, call) => channelOfTrace(vna, call.parameters[0]) },
  { header: "SOURce#:GROup#:COUNt", query: () => "1" },
  {
    header: "SOURce#:GROup#:PORTs",
    query: (vna, { suffixes }) =>
      ofChannel(vna, suffixes)
        .ports.map((_, index) => index + 1)
        .join(","),
  },
  { header: "SOURce#:LPORt#", query: (vna, { suffixes }) => ofPort(vna, suffixes) && String(suffixes[1]) },
  setting("[SENSe#]:SWEep:TIME:AUTO", ofChannel, "automaticTime", flag),
  {
    header: "MMEMory:CDIRectory",
    takes: 1,
    write: (vna, { parameters }) => changeFolder(vna, parameters[0]),
    query: (vna) => quoted.print(vna.folder ?? HOME),
  },
  { header: "MMEMory:CATalog", query: listFolder },
];
