import { type Command, CommandTable, setting } from "../../scpi/commands.js";
import { overloadRegister } from "../../scpi/common-commands.js";
import { formatCommands, formatData } from "../../scpi/data-format.js";
import { ScpiError } from "../../scpi/errors.js";
import { constant, kept, onlyOff, ranged } from "../../scpi/kept.js";
import { SIGNED_ERROR_QUERY } from "../../scpi/keysight-replies.js";
import { DECIBELS, flag, integer, keyword, numeric } from "../../scpi/values.js";
import { itself, nearestFilter, scales, settings, sweptCommands } from "./shared-commands.js";
import type { SweptAnalyzer, SweptModel } from "./swept-analyzer.js";

const MAX_HZ = 26.5e9;
const E24 = [
  1, 1.1, 1.2, 1.3, 1.5, 1.6, 1.8, 2, 2.2, 2.4, 2.7, 3, 3.3, 3.6, 3.9, 4.3, 4.7, 5.1, 5.6, 6.2, 6.8, 7.5, 8.2, 9.1,
];

/** Each point's frequency, or its time in zero span, and then its level. */
async function pairs(analyzer: SweptAnalyzer, trace: number) {
  if (trace !== 1) throw new ScpiError(-114, `trace ${trace}`);
  await analyzer.busy;
  const levels = analyzer.shownTrace();
  const { centreHz, spanHz, seconds } = analyzer.settings;
  const both = new Float64Array(2 * levels.length);
  for (const [point, level] of levels.entries()) {
    const share = point / Math.max(1, levels.length - 1);
    both.set([spanHz === 0 ? seconds * share : centreHz + spanHz * (share - 0.5), level], 2 * point);
  }
  return analyzer.data(formatData(both, analyzer.format));
}

/** Shared with Rigol's analyzers. */
export const MEASUREMENT_COMMANDS: Command<SweptAnalyzer>[] = [
  ...formatCommands("FORMat[:TRACe][:DATA]"),
  kept("INSTrument[:SELect]", keyword("SA"), "SA"),
  { header: "CONFigure:SANalyzer", write: (analyzer) => analyzer.presetMeasurement() },
  constant("CONFigure", "SAN"),
  {
    header: "TRACe[:DATA]",
    queryTakes: 1,
    query(analyzer, { parameters }) {
      keyword("TRACE1").parse(parameters[0]);
      return analyzer.data(formatData(analyzer.shownTrace(), analyzer.format));
    },
  },
  kept("[SENSe]:AVERage:COUNt", integer(1, 10_000), 100),
  kept("[SENSe]:DETector:TRACe#:AUTO", flag, true),
  onlyOff("[SENSe]:AVERage[:STATe]"),
];

/** At power-on: the normal detector, means of logarithms, and noise floor extension. */
export const X_SERIES: SweptModel = {
  driver: "keysight-x-series",
  name: "Keysight Technologies,N9030B",
  firmware: "A.33.03.virtual",
  options: ['"526,P26,NF2"'],
  maxHz: MAX_HZ,
  bandwidthRatio: 1.056,
  preset: { points: 1001, resolutionHz: 3e6, detector: "NORM", scale: "log" },
  xSeries: true,
  commands: new CommandTable<SweptAnalyzer>([
    SIGNED_ERROR_QUERY,
    ...sweptCommands({
      maxHz: MAX_HZ,
      resolution: nearestFilter(E24, [3e6, 4e6, 5e6, 6e6, 8e6]),
      attenuation: numeric(0, 70, DECIBELS, (db) => 2 * Math.ceil(db / 2)),
      detectors: keyword("NORMal", "AVERage", "POSitive", "SAMPle", "NEGative"),
    }),
    ...MEASUREMENT_COMMANDS,
    ...overloadRegister("STATus:QUEStionable:INTegrity"),
    ranged("[SENSe]:SWEep:POINts", settings, "points", integer(1, 100_001)),
    setting("[SENSe]:AVERage:TYPE", itself, "scale", scales({ LOG: "log", RMS: "power", SCALar: "voltage" })),
    setting("[SENSe]:BANDwidth|BWIDth:TYPE", itself, "filterWidth", keyword("DB3", "NOISe")),
    setting("[SENSe]:POWer[:RF]:GAIN:BAND", itself, "preamplifierBand", keyword("LOW", "FULL")),
    setting("[SENSe]:CORRection:NOISe:FLOor", itself, "floorExtension", flag),
    setting("SOURce:NOISe[:STATe]", (analyzer: SweptAnalyzer) => analyzer.port, "noiseSourceOn", flag),
    { header: "FETCh:SANalyzer#", query: (analyzer, { suffixes }) => pairs(analyzer, suffixes[0]) },
    {
      header: "READ:SANalyzer#",
      query(analyzer, { suffixes }) {
        if (!analyzer.settings.continuous) analyzer.sweep();
        return pairs(analyzer, suffixes[0]);
      },
    },
    kept("SOURce:NOISe:TYPE", keyword("NORMal"), "NORM"),
    constant("SOURce:NOISe:SNS:ATTached", "0"),
    kept("CALibration:AUTO", keyword("ON", "OFF", "PARTial", "LIGHt", "ALERt"), "ON"),
    kept("[SENSe]:AVERage:TYPE:AUTO", flag, true),
    kept("[SENSe]:BANDwidth|BWIDth:SHAPe", keyword("GAUSsian"), "GAUS"),
    kept("[SENSe]:SWEep:TYPE", keyword("FFT", "SWEep"), "SWE"),
    kept("[SENSe]:SWEep:TYPE:AUTO", flag, true),
    constant("INSTrument:CATalog", '"SA 1"'),
    constant("CONFigure:CATalog", '"SAN"'),
  ]),
};
