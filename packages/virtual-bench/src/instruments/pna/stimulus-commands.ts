import { type Call, type Command, setting } from "../../scpi/commands.js";
import { ScpiError } from "../../scpi/errors.js";
import { ignored, kept, ranged } from "../../scpi/kept.js";
import { inScientific, scientific, withSign } from "../../scpi/keysight-replies.js";
import { flag, HERTZ, integer, keyword, numeric, SECONDS } from "../../scpi/values.js";
import type { Segment } from "../vna/channel.js";
import type { VnaModel } from "../vna/models.js";
import { ofChannel } from "./holders.js";
import { filterAbove } from "./model.js";
import type { Pna } from "./pna.js";
import type { PnaChannel } from "./pna-channel.js";
import { LEVEL } from "./source-commands.js";

const BANDWIDTH = inScientific(numeric(1, 15e6, HERTZ, filterAbove));
const TYPES = keyword("LINear", "LOGarithmic", "CW", "SEGMent");
const SEGMENT = "SENSe#:SEGMent";
/** A segment's state, points, start and stop, and then perhaps its IF bandwidth, dwell time and power. */
const SEGMENT_FIELDS = { least: 4, most: 7 };

export function stimulusCommands(model: VnaModel): Command<Pna>[] {
  const hertz = inScientific(numeric(model.minHz, model.maxHz, HERTZ));
  const points = withSign(integer(1, model.maxPoints));

  /** The centre or the span, which leaves the other as it is where the band allows. */
  const around = (header: string, key: "centreHz" | "spanHz"): Command<Pna> => {
    const now = ({ startHz, stopHz }: PnaChannel) => ({ centreHz: (startHz + stopHz) / 2, spanHz: stopHz - startHz });
    return {
      header,
      takes: 1,
      write(pna, { suffixes, parameters }) {
        const channel = ofChannel(pna, suffixes);
        const value = (key === "spanHz" ? numeric(0, model.maxHz, HERTZ) : hertz).parse(parameters[0]);
        const { centreHz, spanHz } = Object.assign(now(channel), { [key]: value });
        const halfHz = Math.min(spanHz / 2, centreHz - model.minHz, model.maxHz - centreHz);
        Object.assign(channel, { startHz: centreHz - halfHz, stopHz: centreHz + halfHz });
      },
      query: (pna, { suffixes }) => scientific(now(ofChannel(pna, suffixes))[key]),
    };
  };

  function listSegments(pna: Pna, { suffixes, parameters: [kind, count, ...data] }: Call): void {
    const channel = ofChannel(pna, suffixes);
    keyword("SSTOP").parse(kind);
    if (pna.format.bits !== 0) throw new ScpiError(-104, "the list must be in the format of FORM:DATA");
    const width = data.length / integer(1, model.maxPoints).parse(count);
    if (!Number.isInteger(width) || width < SEGMENT_FIELDS.least || width > SEGMENT_FIELDS.most) {
      throw new ScpiError(-109, "each segment has 4 to 7 values");
    }
    const segments: Segment[] = [];
    for (let at = 0; at < data.length; at += width) {
      const [state, size, start, stop, bandwidth, , power] = data.slice(at, at + width);
      if (!flag.parse(state)) continue;
      segments.push({
        points: points.parse(size),
        startHz: hertz.parse(start),
        stopHz: hertz.parse(stop),
        bandwidthHz: bandwidth ? BANDWIDTH.parse(bandwidth) : channel.bandwidthHz,
        powerDbm: power ? LEVEL.parse(power) : channel.powerDbm,
      });
    }
    const edges = segments.flatMap(({ startHz, stopHz }) => [startHz, stopHz]);
    if (edges.some((edge, index) => edge < edges[index - 1])) throw new ScpiError(-221, "segments must ascend");
    setSegments(channel, segments);
  }

  return [
    ranged("SENSe#:FREQuency:STARt", ofChannel, "startHz", hertz, (channel) => {
      channel.stopHz = Math.max(channel.stopHz, channel.startHz);
    }),
    ranged("SENSe#:FREQuency:STOP", ofChannel, "stopHz", hertz, (channel) => {
      channel.startHz = Math.min(channel.stopHz, channel.startHz);
    }),
    around("SENSe#:FREQuency:CENTer", "centreHz"),
    around("SENSe#:FREQuency:SPAN", "spanHz"),
    ranged("SENSe#:FREQuency[:CW|FIXed]", ofChannel, "fixedHz", hertz),
    ranged("SENSe#:SWEep:POINts", ofChannel, "points", points),
    setting("SENSe#:SWEep:TYPE", ofChannel, "type", TYPES, (channel) => {
      if (channel.type === "SEGM" && channel.segments.length === 0) channel.segments.push(channel.presetSegment());
    }),
    ranged("SENSe#:BANDwidth|BWIDth[:RESolution]", ofChannel, "bandwidthHz", BANDWIDTH),
    setting("SENSe#:BANDwidth|BWIDth:TRACk[:STATe]", ofChannel, "cutting", flag),
    setting("SENSe#:AVERage[:STATe]", ofChannel, "averagingOn", flag),
    setting("SENSe#:AVERage:COUNt", ofChannel, "averages", withSign(integer(1, 65_536))),
    setting("SENSe#:IF:FREQuency:AUTO", ofChannel, "automaticIf", flag),
    ranged("SENSe#:IF:FREQuency[:VALue]", ofChannel, "ifHz", inScientific(numeric(-38e6, 38e6, HERTZ))),
    { header: `${SEGMENT}:LIST`, takes: 2 + SEGMENT_FIELDS.most * model.maxPoints, write: listSegments },
    { header: `${SEGMENT}:DELete:ALL`, write: (pna, { suffixes }) => setSegments(ofChannel(pna, suffixes), []) },
    { header: `${SEGMENT}:COUNt`, query: (pna, { suffixes }) => `+${ofChannel(pna, suffixes).segments.length}` },
    setting(`${SEGMENT}:BANDwidth|BWIDth[:RESolution]:CONTrol`, ofChannel, "segmentBandwidths", flag),
    setting(`${SEGMENT}:POWer[:LEVel]:CONTrol`, ofChannel, "segmentPowers", flag),
    {
      header: "SENSe#:SWEep:TIME[:STOP]",
      takes: 1,
      write(pna, { suffixes, parameters }) {
        const leastSeconds = numeric(0, 86_400, SECONDS).parse(parameters[0]);
        Object.assign(ofChannel(pna, suffixes), { leastSeconds, automaticTime: false });
      },
      query: (pna, { suffixes }) => scientific(ofChannel(pna, suffixes).seconds()),
    },
    setting("SENSe#:SWEep:TIME:AUTO", ofChannel, "automaticTime", flag),
    kept("SENSe#:SWEep:DWELl", inScientific(numeric(0, 0, SECONDS)), 0),
    kept("SENSe#:SWEep:GENeration", keyword("STEPped", "ANALog"), "ANAL"),
    kept("SENSe#:AVERage:MODE", keyword("POINt", "SWEep"), "SWE"),
    kept("SENSe#:IF:BANDwidth:FILTer", keyword("STANdard", "GAUSsian", "RECTangular"), "STAN"),
    ignored("SENSe#:AVERage:CLEar"),
  ];
}

/** With no segment on, the sweep falls back to a linear one. */
function setSegments(channel: PnaChannel, segments: Segment[]): void {
  channel.segments = segments;
  if (segments.length === 0 && channel.type === "SEGM") channel.type = "LIN";
}
