import { type Call, type Command, setting } from "../../scpi/commands.js";
import { formatData } from "../../scpi/data-format.js";
import { ScpiError } from "../../scpi/errors.js";
import { kept, onlyOff } from "../../scpi/kept.js";
import { doubleQuoted, inScientific } from "../../scpi/keysight-replies.js";
import { integer, keyword, numeric, SECONDS } from "../../scpi/values.js";
import { correctionState } from "./cal-set-commands.js";
import { dataOf, formatted, refresh, snp, xValues } from "./data.js";
import { ofChannel, ofPna } from "./holders.js";
import type { Pna } from "./pna.js";
import { parseMeasured } from "./pna-channel.js";

const MEASURE = "CALCulate#:MEASure#";
const PARAMETER = "CALCulate#:PARameter";
const FORMAT = keyword("MLOGarithmic", "MLINear", "PHASe", "REAL", "IMAGinary");

type Found = ReturnType<Pna["find"]>;
type Finder = (pna: Pna, suffixes: readonly number[]) => Found;

const numbered: Finder = (pna, [, number]) => pna.find(number);

/** The older commands act on the channel's selected measurement, and defining one does not select it. */
const selected: Finder = (pna, suffixes) => {
  const measurement = ofChannel(pna, suffixes).selected;
  if (!measurement) throw new ScpiError(-221, "CALC measurement selection set to none");
  return pna.find(measurement.number);
};

function named(pna: Pna, { suffixes, parameters }: Call) {
  const name = doubleQuoted.parse(parameters[0]);
  const measurement = ofChannel(pna, suffixes).traces.find((trace) => trace.name === name);
  if (!measurement) throw new ScpiError(-224, `the measurement ${name} does not exist`);
  return measurement;
}

function read(pna: Pna, { channelNumber, channel, measurement }: Found, complex: boolean) {
  refresh(pna, channelNumber);
  if (pna.busy && channel.mode !== "CONT") throw new ScpiError(-230, "the sweep has not ended");
  const data = dataOf(channel, measurement);
  return pna.data(formatData(complex ? data : formatted(data, measurement.format), pna.format));
}

function modify(pna: Pna, { measurement }: Found, text: string | undefined): void {
  const written = doubleQuoted.parse(text);
  Object.assign(measurement, { parameter: parseMeasured(written, pna.model), written, data: undefined });
}

function deleteAll(pna: Pna): void {
  for (const channel of pna.channels.values()) channel.remove(channel.traces);
}

/** What both generations of commands have, under their own root. */
const common = (root: string, find: Finder): Command<Pna>[] => [
  setting(
    `${root}:FORMat`,
    (pna: Pna, suffixes: readonly number[]) => find(pna, suffixes).measurement,
    "format",
    FORMAT,
  ),
  {
    header: `${root}:X[:VALues]`,
    query: (pna, { suffixes }) => formatData(xValues(find(pna, suffixes).channel), pna.format),
  },
  {
    header: `${root}:DATA:SNP:PORTs`,
    queryTakes: 1,
    query(pna, { suffixes, parameters }) {
      const { channelNumber, channel, measurement } = find(pna, suffixes);
      const ports = (doubleQuoted.parse(parameters[0]).match(/\d+/g) ?? []).map(Number);
      refresh(pna, channelNumber);
      return pna.data(formatData(snp(pna, channel, measurement.format, ports), pna.format));
    },
  },
  {
    header: `${root}:CORRection[:STATe]:INDicator`,
    query: (pna, { suffixes }) => correctionState(find(pna, suffixes)),
  },
  kept(`${root}:CORRection:EDELay[:TIME]`, inScientific(numeric(0, 0, SECONDS)), 0),
  onlyOff(`${root}:SMOothing[:STATe]`),
];

export const MEASUREMENT_COMMANDS: Command<Pna>[] = [
  ...common(MEASURE, numbered),
  ...common("CALCulate#", selected),
  {
    header: `${MEASURE}:DEFine`,
    takes: 1,
    write(pna, { suffixes: [channel, number], parameters }) {
      pna.define(channel, number, doubleQuoted.parse(parameters[0]).replace(/:Standard$/, ""));
    },
  },
  {
    header: `${MEASURE}:PARameter`,
    takes: 1,
    write: (pna, { suffixes, parameters }) => modify(pna, numbered(pna, suffixes), parameters[0]),
    query: (pna, { suffixes }) => doubleQuoted.print(numbered(pna, suffixes).measurement.written),
  },
  {
    header: `${MEASURE}:DELete`,
    write(pna, { suffixes }) {
      const { channel, measurement } = numbered(pna, suffixes);
      channel.remove([measurement]);
    },
  },
  { header: `${MEASURE}:DELete:ALL`, write: deleteAll },
  { header: `${MEASURE}:DATA:SDATa`, query: (pna, { suffixes }) => read(pna, numbered(pna, suffixes), true) },
  { header: `${MEASURE}:DATA:FDATa`, query: (pna, { suffixes }) => read(pna, numbered(pna, suffixes), false) },
  {
    header: `${MEASURE}:X:AXIS:UNIT`,
    query: (pna, { suffixes }) => (numbered(pna, suffixes).channel.type === "CW" ? "TIME" : "FREQ"),
  },
  {
    header: `${MEASURE}:Y:AXIS:UNIT`,
    query(pna, { suffixes }) {
      const { format, parameter } = numbered(pna, suffixes).measurement;
      return { MLOG: parameter.kind === "s" ? "DB" : "DBM", PHAS: "DEG" }[format] ?? "UNIT";
    },
  },
  {
    header: "SENSe#:X[:VALues]",
    query: (pna, { suffixes }) => formatData(xValues(ofChannel(pna, suffixes)), pna.format),
  },
  setting("MMEMory:STORe:TRACe:FORMat:SNP", ofPna, "snpFormat", keyword("AUTO", "RI", "MA", "DB")),
  {
    header: "CALCulate#:DATA",
    queryTakes: 1,
    query: (pna, { suffixes, parameters }) =>
      read(pna, selected(pna, suffixes), keyword("SDATa", "FDATa").parse(parameters[0]) === "SDAT"),
  },
  {
    header: `${PARAMETER}[:DEFine]:EXTended`,
    takes: 2,
    write(pna, { suffixes: [channel], parameters: [name, written = ""] }) {
      const free = 1 + Math.max(0, ...pna.measurements.map(({ number }) => number));
      pna.define(
        channel,
        free,
        /^['"]/.test(written) ? doubleQuoted.parse(written) : written,
        doubleQuoted.parse(name),
      );
    },
  },
  {
    header: `${PARAMETER}:MODify:EXTended`,
    takes: 1,
    write: (pna, { suffixes, parameters }) => modify(pna, selected(pna, suffixes), parameters[0]),
  },
  {
    header: `${PARAMETER}:SELect`,
    takes: 2,
    write: (pna, call) => Object.assign(ofChannel(pna, call.suffixes), { selected: named(pna, call) }),
    query: (pna, { suffixes }) => doubleQuoted.print(ofChannel(pna, suffixes).selected?.name ?? ""),
  },
  {
    header: `${PARAMETER}:MNUMber[:SELect]`,
    takes: 2,
    write(pna, { parameters }) {
      const { channelNumber, channel, measurement } = pna.find(integer(1, 1e4).parse(parameters[0]));
      channel.selected = measurement;
      pna.active = channelNumber;
    },
    query: (pna, { suffixes }) => `+${selected(pna, suffixes).measurement.number}`,
  },
  {
    header: `${PARAMETER}:CATalog[:EXTended]`,
    query(pna, { suffixes }) {
      const entries = ofChannel(pna, suffixes).traces.flatMap(({ name, written }) => [name, written.replace(",", "_")]);
      return doubleQuoted.print(entries.join(",") || "NO CATALOG");
    },
  },
  { header: `${PARAMETER}:DELete:ALL`, write: deleteAll },
  {
    header: `${PARAMETER}:DELete[:NAME]`,
    takes: 1,
    write: (pna, call) => ofChannel(pna, call.suffixes).remove([named(pna, call)]),
  },
];
