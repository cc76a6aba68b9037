import { type Call, type Command, setting } from "../../scpi/commands.js";
import { ScpiError } from "../../scpi/errors.js";
import { constant } from "../../scpi/kept.js";
import { doubleQuoted } from "../../scpi/keysight-replies.js";
import { flag, integer, keyword, type Value } from "../../scpi/values.js";
import { attach, calSetOf, storeCalSet, storedCalSet } from "./cal-sets.js";
import type { Pna } from "./pna.js";

const GUIDED = "SENSe#:CORRection:COLLect:GUIDed";
const UNUSED = "Not used";
const ECAL = "N4433A ECal 00001";
const KITS: Record<string, string[]> = {
  "APC 3.5 female": ["85052D", ECAL],
  "APC 3.5 male": ["85052D", ECAL],
  "Type N (50) female": ["85032F"],
  "Type N (50) male": ["85032F"],
};

const oneOf = (names: readonly string[]): Value<string> => ({
  ...doubleQuoted,
  parse(text) {
    const name = doubleQuoted.parse(text);
    if (!names.includes(name)) throw new ScpiError(-224, name);
    return name;
  },
});

function ofPort(pna: Pna, [, port]: readonly number[]) {
  if (port < 1 || port > (pna.model.ports ?? 4)) throw new ScpiError(-114, `port ${port}`);
  return pna.guided.ports[port - 1];
}

function sessionOf({ guided }: Pna) {
  if (!guided.session) throw new ScpiError(-221, "no guided calibration has been initiated");
  return guided.session;
}

function initiate(pna: Pna, { suffixes: [channel] }: Call): void {
  const { guided, model, active } = pna;
  const ports = [1, 2, 3, 4].slice(0, model.ports).filter((port) => guided.ports[port - 1].connector !== UNUSED);
  if (ports.length === 0) throw new ScpiError(-221, "no port has a connector");
  for (const port of ports) {
    const { connector, kit } = guided.ports[port - 1];
    if (!KITS[connector].includes(kit)) throw new ScpiError(-221, `port ${port} has no kit for ${connector}`);
    if (kit !== ECAL) throw new ScpiError(-221, `port ${port} has the kit ${kit}, and only the ECal is simulated`);
  }
  guided.session = { channel: guided.activeChannelOnly ? active : channel, ports };
}

/** The module has four ports, so one step does it all. */
async function acquire(pna: Pna, { parameters: [standard] }: Call): Promise<void> {
  const session = sessionOf(pna);
  const channel = pna.channel(session.channel);
  keyword("STAN1").parse(standard);
  const loose = session.ports.find((port) => !pna.lab.world.partner(`vna.${port}`)?.startsWith("calUnit."));
  if (loose) throw new ScpiError(-200, `the ECal module is not connected to port ${loose}`);
  if (!pna.rfOn) throw new ScpiError(-200, "the ECal module cannot be oriented with the RF off");
  session.measured = calSetOf(channel, `CH${session.channel}_CALREG`, session.ports);
  // Four states a port, and a through in both directions for each further port.
  const sweeps = 4 * session.ports.length + 2 * (session.ports.length - 1);
  await pna.lab.clock.spend((sweeps * channel.seconds()) / Math.max(1, channel.drives().length));
}

/** To the channel's register, and over the existing Cal Set of that name if one is given. */
function save(pna: Pna, name?: string): void {
  const { channel, measured } = sessionOf(pna);
  if (!measured) throw new ScpiError(-221, "not all the standards have been measured");
  const set = name === undefined ? measured : { ...measured, name: storedCalSet(pna, name).name };
  storeCalSet(pna, set);
  attach(pna.channel(channel), set);
  pna.guided.session = undefined;
}

export const GUIDED_COMMANDS: Command<Pna>[] = [
  setting(`${GUIDED}:CHANnel:MODE`, (pna: Pna) => pna.guided, "activeChannelOnly", flag),
  setting(`${GUIDED}:CONNector:PORT#[:SELect]`, ofPort, "connector", oneOf([UNUSED, ...Object.keys(KITS)])),
  setting(`${GUIDED}:CKIT:PORT#[:SELect]`, ofPort, "kit", oneOf(Object.values(KITS).flat())),
  constant(`${GUIDED}:CONNector:CATalog`, doubleQuoted.print(Object.keys(KITS).join(", "))),
  {
    header: `${GUIDED}:CKIT:CATalog`,
    queryTakes: 1,
    query: (_, { parameters }) => doubleQuoted.print(KITS[oneOf(Object.keys(KITS)).parse(parameters[0])].join(", ")),
  },
  { header: `${GUIDED}:INITiate[:IMMediate]`, write: initiate },
  { header: `${GUIDED}:STEPs`, query: (pna) => sessionOf(pna) && "+1" },
  {
    header: `${GUIDED}:DESCription`,
    queryTakes: 1,
    query(pna, { parameters }) {
      integer(1, 1).parse(parameters[0]);
      return doubleQuoted.print(`Connect ${ECAL} to ports ${sessionOf(pna).ports.join(" and ")}`);
    },
  },
  { header: `${GUIDED}[:ACQuire]`, takes: 2, write: acquire },
  { header: `${GUIDED}:SAVE[:IMMediate]`, takes: 1, write: (pna) => save(pna) },
  {
    header: `${GUIDED}:SAVE:CSET`,
    takes: 1,
    write: (pna, { parameters }) => save(pna, doubleQuoted.parse(parameters[0])),
  },
  {
    header: `${GUIDED}:ABORt`,
    write({ guided }) {
      guided.session = undefined;
      for (const port of guided.ports) Object.assign(port, { connector: UNUSED, kit: "" });
    },
  },
  constant("SENSe#:CORRection:CKIT:ECAL#:LIST", "+1"),
];
