import { type Command, setting } from "../../scpi/commands.js";
import { kept, limitOf, onlyOff } from "../../scpi/kept.js";
import { inScientific } from "../../scpi/keysight-replies.js";
import { DECIBELS, flag, keyword, numeric } from "../../scpi/values.js";
import { sourceAttenuationDb } from "../vna/source.js";
import { ofChannel, ofPna, ofPort, ofPortSettings } from "./holders.js";
import type { Pna } from "./pna.js";

const POWER = "SOURce#:POWer#";
export const LEVEL = inScientific(numeric(-95, 13, DECIBELS));
const MODES = keyword("AUTO", "ON", "OFF");
const RECEIVERS = ["AREC", "BREC", "CREC", "DREC"];

/** Another value gets the next lower step. */
const attenuator = (mostDb: number) => inScientific(numeric(0, mostDb, DECIBELS, (db) => 5 * Math.floor(db / 5)));
export const ATTENUATORS = { sourceDb: 65, receiverDb: 35, stepDb: 5 };
const SOURCE_ATTENUATOR = attenuator(ATTENUATORS.sourceDb);
const RECEIVER_ATTENUATOR = attenuator(ATTENUATORS.receiverDb);

function ofReceiver(pna: Pna, channel: number, name: string | undefined) {
  const short = keyword(...RECEIVERS.map((receiver) => `${receiver}eiver`)).parse(name);
  return pna.channel(channel).port(RECEIVERS.indexOf(short) + 1);
}

/** The ports that a setting of this one reaches. */
function coupledPorts(pna: Pna, [number, port]: readonly number[]) {
  const channel = pna.channel(number);
  const own = channel.port(port);
  return channel.coupled ? channel.ports : [own];
}

export const SOURCE_COMMANDS: Command<Pna>[] = [
  setting("OUTPut[:STATe]", ofPna, "rfOn", flag),
  {
    header: `${POWER}[:LEVel][:IMMediate][:AMPLitude]`,
    takes: 1,
    queryTakes: 1,
    write(pna, { suffixes, parameters }) {
      const channel = ofChannel(pna, suffixes);
      const port = ofPortSettings(pna, suffixes);
      const dbm = LEVEL.parse(parameters[0]);
      if (channel.coupled) channel.powerDbm = dbm;
      else port.uncoupledDb = dbm - channel.powerDbm;
    },
    query(pna, { suffixes, parameters: [which] }) {
      if (which) return limitOf(LEVEL, which);
      return LEVEL.print(ofChannel(pna, suffixes).powerDbm + ofPortSettings(pna, suffixes).uncoupledDb);
    },
  },
  setting(`${POWER}:COUPle`, ofChannel, "coupled", flag, (channel) => {
    if (channel.coupled) for (const port of channel.portSettings) port.uncoupledDb = 0;
  }),
  {
    header: `${POWER}:MODE`,
    takes: 1,
    write(pna, { suffixes, parameters }) {
      const mode = MODES.parse(parameters[0]);
      Object.assign(ofPort(pna, suffixes), { enabled: mode !== "OFF", permanent: mode === "ON" });
    },
    query(pna, { suffixes }) {
      const { enabled, permanent } = ofPort(pna, suffixes);
      return enabled ? (permanent ? "ON" : "AUTO") : "OFF";
    },
  },
  {
    header: `${POWER}:ATTenuation`,
    takes: 1,
    write(pna, { suffixes, parameters }) {
      const held = { sourceAttenuationDb: SOURCE_ATTENUATOR.parse(parameters[0]), sourceAttenuation: "MAN" };
      for (const port of coupledPorts(pna, suffixes)) Object.assign(port, held);
    },
    query(pna, { suffixes }) {
      const channel = ofChannel(pna, suffixes);
      return SOURCE_ATTENUATOR.print(sourceAttenuationDb(channel, suffixes[1], channel.powerDbm));
    },
  },
  {
    header: `${POWER}:ATTenuation:AUTO`,
    takes: 1,
    write(pna, { suffixes, parameters }) {
      const sourceAttenuation = flag.parse(parameters[0]) ? "AUTO" : "MAN";
      for (const port of coupledPorts(pna, suffixes)) Object.assign(port, { sourceAttenuation });
    },
    query: (pna, { suffixes }) => flag.print(ofPort(pna, suffixes).sourceAttenuation === "AUTO"),
  },
  setting(`${POWER}:ATTenuation:RECeiver:TEST`, ofPort, "attenuationDb", RECEIVER_ATTENUATOR),
  {
    header: "SENSe#:POWer:ATTenuator|ATTenuation",
    takes: 2,
    queryTakes: 1,
    write(pna, { suffixes: [channel], parameters: [name, db] }) {
      ofReceiver(pna, channel, name).attenuationDb = RECEIVER_ATTENUATOR.parse(db);
    },
    query: (pna, { suffixes: [channel], parameters: [name] }) =>
      RECEIVER_ATTENUATOR.print(ofReceiver(pna, channel, name).attenuationDb),
  },
  setting(`${POWER}[:LEVel]:SLOPe`, ofChannel, "slopeDbPerGhz", inScientific(numeric(-2, 2, DECIBELS))),
  setting(`${POWER}[:LEVel]:SLOPe:STATe`, ofChannel, "slopeOn", flag),
  setting(
    `${POWER}:CORRection:OFFSet[:MAGNitude]`,
    ofPortSettings,
    "offsetDb",
    inScientific(numeric(-200, 200, DECIBELS)),
  ),
  onlyOff(`${POWER}:CORRection[:STATe]`),
  onlyOff("OUTPut:MANual:NOISe[:STATe]"),
  kept(`${POWER}:ALC[:MODE]`, keyword("INTernal"), "INT"),
];
