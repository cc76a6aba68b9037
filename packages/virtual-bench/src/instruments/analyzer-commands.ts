import { type Command, CommandTable, setting } from "../scpi/commands.js";
import { COMMON_COMMANDS, overloadRegister } from "../scpi/common-commands.js";
import { FORMAT_COMMANDS, formatData, presetFormat } from "../scpi/data-format.js";
import { ScpiError } from "../scpi/errors.js";
import { bandwidth, DECIBELS, flag, HERTZ, integer, keyword, numeric, SECONDS } from "../scpi/values.js";
import type { Analyzer } from "./analyzer.js";

const settings = (analyzer: Analyzer) => analyzer.settings;
const STEPS = [1, 2, 3, 5];
const TRACE = "DISPlay[:WINDow#]:TRACe#";
const SUMMARY = "CALCulate#:MARKer#:FUNCtion:SUMMary:RMS";
const DETECTORS = keyword("APEak", "POSitive", "NEGative", "SAMPle", "RMS", "AVERage");

const COMMANDS: Command<Analyzer>[] = [
  setting("INITiate#:CONTinuous", settings, "continuous", flag),
  setting("[SENSe#]:FREQuency:CENTer", settings, "centreHz", numeric(9e3, 7e9, HERTZ)),
  setting("[SENSe#]:FREQuency:SPAN", settings, "spanHz", numeric(0, 7e9, HERTZ)),
  setting("[SENSe#]:BANDwidth|BWIDth[:RESolution]", settings, "resolutionHz", bandwidth(STEPS, 10e6)),
  setting("[SENSe#]:BANDwidth|BWIDth:VIDeo", settings, "videoHz", bandwidth(STEPS, 40e6)),
  setting("[SENSe#]:SWEep:POINts", settings, "points", integer(101, 32_001)),
  setting("[SENSe#]:SWEep:COUNt", settings, "count", integer(0, 32_767)),
  setting("[SENSe#]:SWEep:TIME", settings, "seconds", numeric(1e-6, 16_000, SECONDS)),
  setting("[SENSe#][:WINDow#]:DETector#[:FUNCtion]", settings, "detector", DETECTORS),
  setting(`${TRACE}:MODE`, settings, "traceMode", keyword("WRITe")),
  setting(`${TRACE}:Y[:SCALe]:RLEVel`, settings, "referenceDbm", numeric(-130, 30, DECIBELS)),
  setting(`${TRACE}:Y[:SCALe]:RLEVel:OFFSet`, settings, "offsetDb", numeric(-200, 200, DECIBELS)),
  setting("CALCulate#:UNIT:POWer", settings, "unit", keyword("DBM", "WATT")),
  setting(
    "INPut:ATTenuation",
    settings,
    "attenuationDb",
    numeric(0, 75, DECIBELS, (db) => 5 * Math.round(db / 5)),
  ),
  setting("INPut:GAIN:STATe", settings, "preamplifier", flag),
  setting("DIAGnostic:SERVice:NSOurce", (analyzer: Analyzer) => analyzer.port, "noiseSourceOn", flag),
  setting(`${SUMMARY}[:STATe]`, settings, "rmsMarker", flag),
  {
    header: "INITiate#[:IMMediate]",
    write(analyzer) {
      if (analyzer.settings.continuous) throw new ScpiError(-213);
      analyzer.sweep();
    },
  },
  { header: "ABORt", write: (analyzer) => analyzer.begin(undefined) },
  ...overloadRegister("STATus:QUEStionable:POWer"),
  {
    header: "TRACe#[:DATA]",
    queryTakes: 1,
    query(analyzer, { parameters }) {
      keyword("TRACE1").parse(parameters[0]);
      const shown = analyzer.trace().map((watts) => analyzer.shown(watts));
      return analyzer.data(formatData(shown, analyzer.format));
    },
  },
  {
    header: `${SUMMARY}:RESult`,
    query(analyzer) {
      const { rmsMarker, spanHz } = analyzer.settings;
      if (!rmsMarker || spanHz !== 0) throw new ScpiError(-221, "the RMS marker must be on, in zero span");
      const trace = analyzer.trace();
      const mean = trace.reduce((a, b) => a + b) / trace.length;
      return analyzer.data(formatData(Float64Array.of(analyzer.shown(mean)), presetFormat()));
    },
  },
];

export const ANALYZER_COMMANDS = new CommandTable<Analyzer>([...COMMON_COMMANDS, ...FORMAT_COMMANDS, ...COMMANDS]);
