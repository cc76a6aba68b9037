import { createHash } from "node:crypto";
import { type Call, type Command, setting } from "../../scpi/commands.js";
import { formatData } from "../../scpi/data-format.js";
import { ScpiError } from "../../scpi/errors.js";
import { kept } from "../../scpi/kept.js";
import { doubleQuoted, inScientific } from "../../scpi/keysight-replies.js";
import { flag, integer, keyword, numeric, SECONDS } from "../../scpi/values.js";
import { attach, calSetNames, deleteCalSet, findCalSet, storeCalSet, storedCalSet } from "./cal-sets.js";
import type { CalSet } from "./calibration-state.js";
import { ofChannel, ofPortSettings } from "./holders.js";
import type { Pna } from "./pna.js";
import type { PnaChannel } from "./pna-channel.js";

const CORRECTION = "SENSe#:CORRection";
const CAL_SET = `${CORRECTION}:CSET`;

function sameSweep(channel: PnaChannel, { frequencyHz }: CalSet): boolean {
  const stimulus = channel.stimulus();
  return stimulus.length === frequencyHz.length && stimulus.every(({ hertz }, point) => hertz === frequencyHz[point]);
}

/** `MAST` with the calibration's own points, `INT` between them, and `NONE` outside them or for a wave. */
export function correctionState({ channel, measurement: { parameter } }: ReturnType<Pna["find"]>): string {
  const covered = channel.stimulus().every(({ hertz }) => channel.corrects([parameter.port, parameter.drive], hertz));
  if (!channel.calSet || !covered || parameter.kind !== "s") return "NONE";
  return sameSweep(channel, channel.calSet) ? "MAST" : "INT";
}

function attached(pna: Pna, suffixes: readonly number[]): CalSet {
  const { calSet } = ofChannel(pna, suffixes);
  if (!calSet) throw new ScpiError(-221, "the channel has no Cal Set");
  return calSet;
}

/** With 1, the Cal Set's sweep replaces the channel's. */
function activate(pna: Pna, { suffixes, parameters: [name, withStimulus] }: Call): void {
  const channel = ofChannel(pna, suffixes);
  const set = storedCalSet(pna, doubleQuoted.parse(name));
  if (flag.parse(withStimulus)) Object.assign(channel, structuredClone(set.stimulus));
  else if (!channel.interpolating && !sameSweep(channel, set)) throw new ScpiError(-221, "interpolation is off");
  attach(channel, set);
}

const guidOf = (name: string) =>
  createHash("sha256")
    .update(name)
    .digest("hex")
    .toUpperCase()
    .replace(/^(.{8})(.{4})(.{4})(.{4})(.{12}).*/, "{$1-$2-$3-$4-$5}");

/** One complex number for each point of the calibration. */
function sourceMatch(pna: Pna, suffixes: readonly number[], port: number) {
  const { ports, frequencyHz } = attached(pna, suffixes);
  if (!ports.includes(port)) throw new ScpiError(-221, `the Cal Set has no terms for port ${port}`);
  const values = frequencyHz.flatMap((hertz) => pna.lab.world.flaws.knownSourceMatch(port, hertz));
  return formatData(Float64Array.from(values), pna.format);
}

export const CAL_SET_COMMANDS: Command<Pna>[] = [
  setting(`${CORRECTION}[:STATe]`, ofChannel, "correction", flag, (channel) => {
    if (!channel.correction || channel.calSet) return;
    channel.correction = false;
    throw new ScpiError(-221, "the channel has no Cal Set");
  }),
  setting(`${CORRECTION}:INTerpolate[:STATe]`, ofChannel, "interpolating", flag),
  setting(`${CORRECTION}:EXTension[:STATe]`, ofChannel, "extensionsOn", flag),
  setting(
    `${CORRECTION}:EXTension:PORT#[:TIME]`,
    ofPortSettings,
    "extensionSeconds",
    inScientific(numeric(-1, 1, SECONDS)),
  ),
  kept(`${CORRECTION}:IMPedance:INPut:MAGNitude`, inScientific(numeric(50, 50)), 50),
  {
    header: "CALCulate#:FSIMulator:STATe",
    takes: 1,
    write(pna, { suffixes, parameters }) {
      for (const { offsets } of ofChannel(pna, suffixes).ports) offsets.deembedding = flag.parse(parameters[0]);
    },
    query: (pna, { suffixes }) => flag.print(ofChannel(pna, suffixes).ports.some(({ offsets }) => offsets.deembedding)),
  },
  {
    header: `${CAL_SET}:ACTivate`,
    takes: 2,
    queryTakes: 1,
    write: activate,
    query(pna, { suffixes, parameters: [kind = "GUID"] }) {
      const name = ofChannel(pna, suffixes).calSet?.name;
      if (name === undefined) return doubleQuoted.print("No Calset Selected");
      return doubleQuoted.print(keyword("GUID", "NAME").parse(kind) === "NAME" ? name : guidOf(name));
    },
  },
  { header: `${CAL_SET}:DEACtivate`, write: (pna, { suffixes }) => attach(ofChannel(pna, suffixes), undefined) },
  {
    header: `${CAL_SET}:COPY`,
    takes: 1,
    write(pna, { suffixes, parameters }) {
      const name = doubleQuoted.parse(parameters[0]);
      if (findCalSet(pna, name)) throw new ScpiError(-221, `the Cal Set ${name} exists`);
      storeCalSet(pna, { ...attached(pna, suffixes), name });
    },
  },
  {
    header: `${CAL_SET}:DATA`,
    queryTakes: 3,
    query(pna, { suffixes, parameters: [term, port, unused] }) {
      const ports = integer(1, pna.model.ports ?? 4);
      keyword("ESRM").parse(term);
      ports.parse(unused);
      return sourceMatch(pna, suffixes, ports.parse(port));
    },
  },
  {
    header: `${CAL_SET}:ETERm:CATalog`,
    query: (pna, { suffixes }) =>
      doubleQuoted.print(
        attached(pna, suffixes)
          .ports.map((port) => `SourceMatch(${port},${port})`)
          .join(","),
      ),
  },
  {
    header: `${CAL_SET}:ETERm[:DATA]`,
    queryTakes: 1,
    query(pna, { suffixes, parameters }) {
      const [, port] = /^SourceMatch\((\d),\1\)$/.exec(doubleQuoted.parse(parameters[0])) ?? [];
      if (!port) throw new ScpiError(-224, parameters[0]);
      return sourceMatch(pna, suffixes, Number(port));
    },
  },
  { header: "CSET:CATalog", query: (pna) => doubleQuoted.print(calSetNames(pna).join(",")) },
  {
    header: "CSET:EXISts",
    queryTakes: 1,
    query: (pna, { parameters }) => flag.print(findCalSet(pna, doubleQuoted.parse(parameters[0])) !== undefined),
  },
  {
    header: "CSET:DELete",
    takes: 1,
    write: (pna, { parameters }) => deleteCalSet(pna, doubleQuoted.parse(parameters[0])),
  },
];
