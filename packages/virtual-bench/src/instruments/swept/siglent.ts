import { CommandTable, setting } from "../../scpi/commands.js";
import { kept } from "../../scpi/kept.js";
import { scientific } from "../../scpi/keysight-replies.js";
import { DECIBELS, integer, keyword, MISSING, numeric } from "../../scpi/values.js";
import { itself, nearestFilter, scales, settings, sweptCommands } from "./shared-commands.js";
import type { SweptAnalyzer, SweptModel } from "./swept-analyzer.js";

const MAX_HZ = 7.5e9;
const POINTS = 751;
const FORMATS = keyword("ASCii", "REAL");

/** Text with a comma after every number, or little-endian doubles with no block header. */
function traceData(analyzer: SweptAnalyzer) {
  const levels = analyzer.shownTrace().map((level) => (Number.isFinite(level) ? level : MISSING));
  if (analyzer.format.bits === 0) return Array.from(levels, (level) => `${scientific(level, 6)},`).join("");
  const bytes = Buffer.alloc(8 * levels.length);
  for (const [point, level] of levels.entries()) bytes.writeDoubleLE(level, 8 * point);
  return bytes;
}

/** At power-on: the peak detector, and means of logarithms. The mean power is `POW`, and `RMS` is refused. */
export const SIGLENT: SweptModel = {
  driver: "siglent-ssa",
  name: "Siglent Technologies,SSA3075X Plus",
  firmware: "3.2.2.6.virtual",
  options: [],
  maxHz: MAX_HZ,
  // Made up: Siglent gives none.
  bandwidthRatio: 1.11,
  preset: { points: POINTS, resolutionHz: 3e6, detector: "POS", scale: "log" },
  commands: new CommandTable<SweptAnalyzer>([
    ...sweptCommands({
      maxHz: MAX_HZ,
      resolution: nearestFilter([1, 3], [3e6]),
      attenuation: numeric(0, 51, DECIBELS, Math.round),
      detectors: keyword("NORMal", "AVERage", "POSitive", "SAMPle", "NEGative"),
    }),
    setting("[SENSe]:AVERage:TYPE", itself, "scale", scales({ LOGPower: "log", POWer: "power", VOLTage: "voltage" })),
    setting("[SENSe]:SWEep:POINts", settings, "points", integer(POINTS, POINTS)),
    setting("FORMat[:TRACe][:DATA]", (analyzer: SweptAnalyzer) => analyzer.format, "bits", {
      parse: (text) => (FORMATS.parse(text) === "REAL" ? 64 : 0),
      print: (bits) => (bits === 0 ? "ASCii" : "REAL"),
    }),
    {
      header: "TRACe[:DATA]",
      queryTakes: 1,
      query(analyzer, { parameters }) {
        integer(1, 1).parse(parameters[0]);
        return analyzer.data(traceData(analyzer));
      },
    },
    kept("INSTrument[:SELect]", keyword("SA"), "SA"),
    kept("[SENSe]:AVERage:TRACe#:COUNt", integer(1, 999), 100),
    kept("[SENSe]:SWEep:MODE", keyword("AUTO", "FFT", "SWEep"), "AUTO"),
  ]),
};
