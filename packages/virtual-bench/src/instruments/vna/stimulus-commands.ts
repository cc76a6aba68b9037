import { type Command, setting } from "../../scpi/commands.js";
import { ScpiError } from "../../scpi/errors.js";
import { bandwidth, DECIBELS, flag, HERTZ, integer, keyword, numeric, SECONDS } from "../../scpi/values.js";
import { ofChannel, ofPort } from "./holders.js";
import { hasOption, type VnaModel } from "./models.js";
import { sourceAttenuationDb } from "./source.js";
import type { Vna } from "./vna.js";

const RECEIVER_NAMES = ["AREC", "BREC", "CREC", "DREC"];
const SEGMENT = "[SENSe#]:SEGMent#";
const MOST_SEGMENTS = 5000;

type Span = { startHz: number; stopHz: number };
const pushStop = (span: Span) => Object.assign(span, { stopHz: Math.max(span.startHz, span.stopHz) });
const pushStart = (span: Span) => Object.assign(span, { startHz: Math.min(span.startHz, span.stopHz) });

function ofSegment(vna: Vna, [channel, number]: readonly number[]) {
  const segment = vna.channel(channel).segments[number - 1];
  if (!segment) throw new ScpiError(-114, `segment ${number}`);
  return segment;
}

const clearSegments: Command<Vna>["write"] = (vna, { suffixes }) => ofChannel(vna, suffixes).segments.splice(0);

function receiver(vna: Vna, channel: number, name: string | undefined) {
  const named = vna.model.dialect === "zva" && /^[A-Z]/i.test(name ?? "");
  const port = named
    ? RECEIVER_NAMES.indexOf(keyword("ARECeiver", "BRECeiver", "CRECeiver", "DRECeiver").parse(name)) + 1
    : integer(1, 4).parse(name);
  mustHave(vna, `B3${port}`);
  return vna.channel(channel).port(port);
}

function mustHave({ model }: Vna, option: string): void {
  if (!hasOption(model, option)) throw new ScpiError(-241, `option ${option} is not installed`);
}

function ofSourceAttenuator(vna: Vna, suffixes: readonly number[]) {
  mustHave(vna, `B2${suffixes[1]}`);
  return ofPort(vna, suffixes);
}

const inSteps = (mostDb: number, stepDb: number) =>
  numeric(0, mostDb, DECIBELS, (db) => stepDb * Math.round(db / stepDb));

/** A ZVA takes any level, whether it can reach it or not. */
function leastDbm(model: VnaModel): number {
  if (model.dialect === "zva") return -150;
  return hasOption(model, "B22") ? -80 : -60;
}

const SOURCE_ATTENUATOR: Command<Vna> = {
  header: "SOURce#:POWer#:ATTenuation",
  takes: 1,
  write: (vna, { suffixes, parameters }) =>
    Object.assign(ofSourceAttenuator(vna, suffixes), {
      sourceAttenuationDb: inSteps(70, 10).parse(parameters[0]),
      sourceAttenuation: "MAN",
    }),
  query(vna, { suffixes }) {
    const { sourceAttenuation: mode, sourceAttenuationDb: fixedDb } = ofSourceAttenuator(vna, suffixes);
    const channel = ofChannel(vna, suffixes);
    return String(mode === "MAN" ? fixedDb : sourceAttenuationDb(channel, suffixes[1], channel.powerDbm));
  },
};

const ZVA: Command<Vna>[] = [
  setting("[SENSe#]:POWer:IFGain#:MEASure", ofPort, "ifGain", keyword("AUTO", "LNOise", "LDIStortion")),
  setting("[SENSe#]:POWer:IFGain#:REFerence", ofPort, "referenceIfGain", keyword("AUTO", "LNOise", "LDIStortion")),
  setting(
    "SOURce#:POWer#:ATTenuation:MODE",
    ofSourceAttenuator,
    "sourceAttenuation",
    keyword("AUTO", "MANual", "LNOise"),
  ),
];

export function stimulusCommands(model: VnaModel): Command<Vna>[] {
  const frequency = numeric(model.minHz, model.maxHz, HERTZ);
  const level = numeric(leastDbm(model), 13, DECIBELS);
  const attenuation = model.model.startsWith("ZNB") ? inSteps(30, 10) : inSteps(35, 5);
  const points = integer(1, model.maxPoints);
  const filter = bandwidth(model.bandwidthSteps, model.maxBandwidthHz);
  const seconds: Command<Vna>["query"] = (vna, { suffixes }) => String(ofChannel(vna, suffixes).seconds());
  return [
    ...(model.dialect === "zva" ? ZVA : []),
    setting("[SENSe#]:SWEep:TYPE", ofChannel, "type", keyword("LINear", "LOGarithmic", "SEGMent", "CW", "POINt")),
    setting("[SENSe#]:FREQuency:STARt", ofChannel, "startHz", frequency, pushStop),
    setting("[SENSe#]:FREQuency:STOP", ofChannel, "stopHz", frequency, pushStart),
    setting("[SENSe#]:FREQuency:CW|FIXed", ofChannel, "fixedHz", frequency),
    setting("[SENSe#]:FREQuency:SBANd", ofChannel, "sideband", keyword("POSitive", "NEGative", "AUTO")),
    setting("[SENSe#]:SWEep:POINts", ofChannel, "points", points),
    setting("[SENSe#]:SWEep:COUNt", ofChannel, "count", integer(1, 100_000)),
    setting("[SENSe#]:SWEep:DETector:TIME", ofChannel, "detectorSeconds", numeric(0, 3_456_000, SECONDS)),
    setting("[SENSe#]:AVERage[:STATe]", ofChannel, "averaging", flag),
    setting("[SENSe#]:AVERage:COUNt", ofChannel, "averages", integer(1, 1000)),
    setting("[SENSe#]:BANDwidth|BWIDth[:RESolution]", ofChannel, "bandwidthHz", filter),
    setting("[SENSe#]:BANDwidth|BWIDth[:RESolution]:SELect", ofChannel, "selectivity", keyword("NORMal", "HIGH")),
    setting("SOURce#:POWer#[:LEVel][:IMMediate][:AMPLitude]", ofChannel, "powerDbm", level),
    setting("SOURce#:POWer#:STATe", ofPort, "enabled", flag),
    SOURCE_ATTENUATOR,
    setting("SOURce#:POWer#:PERManent[:STATe]", ofPort, "permanent", flag, ({ permanent }, vna, [channel]) => {
      if (permanent) vna.active = channel;
    }),
    setting(`${SEGMENT}:FREQuency:STARt`, ofSegment, "startHz", frequency, pushStop),
    setting(`${SEGMENT}:FREQuency:STOP`, ofSegment, "stopHz", frequency, pushStart),
    setting(`${SEGMENT}:SWEep:POINts`, ofSegment, "points", points),
    setting(`${SEGMENT}:BWIDth[:RESolution]`, ofSegment, "bandwidthHz", filter),
    setting(`${SEGMENT}:POWer[:LEVel]`, ofSegment, "powerDbm", level),
    { header: "[SENSe#]:AVERage:CLEar", write: (vna, { suffixes }) => ofChannel(vna, suffixes) },
    { header: "[SENSe#]:SWEep:TIME", query: seconds },
    { header: `${SEGMENT}:SWEep:TIME:SUM`, query: seconds },
    { header: `${SEGMENT}:COUNt`, query: (vna, { suffixes }) => String(ofChannel(vna, suffixes).segments.length) },
    { header: `${SEGMENT}:DELete:ALL`, write: clearSegments },
    { header: `${SEGMENT}:CLEar`, write: clearSegments },
    {
      header: `${SEGMENT}:ADD`,
      write(vna, { suffixes: [channel, number] }) {
        const { segments, bandwidthHz, powerDbm } = vna.channel(channel);
        if (number < 1 || number > Math.min(MOST_SEGMENTS, segments.length + 1)) {
          throw new ScpiError(-114, `segment ${number}`);
        }
        const startHz = segments[number - 2]?.stopHz ?? model.minHz;
        segments.splice(number - 1, 0, { startHz, stopHz: model.maxHz, points: 51, bandwidthHz, powerDbm });
      },
    },
    {
      header: "SOURce#:LPORt#:CLEar",
      takes: 1,
      write: (_, { parameters }) => keyword("ALL").parse(parameters[0] ?? "ALL"),
    },
    {
      header: "[SENSe#]:POWer:ATTenuation",
      takes: 2,
      queryTakes: 1,
      write(vna, { suffixes: [channel], parameters: [name, db] }) {
        receiver(vna, channel, name).attenuationDb = attenuation.parse(db);
      },
      query: (vna, { suffixes: [channel], parameters: [name] }) => String(receiver(vna, channel, name).attenuationDb),
    },
  ];
}
