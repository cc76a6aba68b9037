// The commands that Siglent and Rigol have taken from Keysight's analyzers.
import { type Command, setting } from "../../scpi/commands.js";
import { COMMON_COMMANDS } from "../../scpi/common-commands.js";
import { ignored, kept, ranged } from "../../scpi/kept.js";
import { inScientific } from "../../scpi/keysight-replies.js";
import { DECIBELS, flag, HERTZ, keyword, numeric, SECONDS, shortForm, type Value } from "../../scpi/values.js";
import type { Scale, SweptAnalyzer } from "./swept-analyzer.js";

export const settings = (analyzer: SweptAnalyzer) => analyzer.settings;
export const itself = (analyzer: SweptAnalyzer) => analyzer;

const Y_SCALE = "DISPlay:WINDow#:TRACe:Y[:SCALe]";
const UNITS = keyword("DBM", "W");

/** A width that no filter has gets the nearest one, with no error. */
export function nearestFilter(steps: readonly number[], widest: readonly number[]): Value<number> {
  const narrower = [1, 10, 100, 1e3, 1e4, 1e5, 1e6]
    .flatMap((decade) => steps.map((step) => Number((step * decade).toPrecision(3))))
    .filter((hertz) => hertz < widest[0]);
  const filters = [...narrower, ...widest];
  const nearest = (hertz: number) =>
    filters.reduce((best, next) => (Math.abs(Math.log(next / hertz)) < Math.abs(Math.log(best / hertz)) ? next : best));
  const value = numeric(0, 1e12, HERTZ, nearest);
  return inScientific({ ...value, parse: (text) => nearest(value.parse(text) || 1) });
}

/** From a maker's words for the scales, such as `{ LOGPower: "log" }`. */
export function scales(words: Record<string, Scale>): Value<Scale> {
  const entries = Object.entries(words).map(([word, scale]) => ({ word: shortForm(word), scale }));
  const word = keyword(...Object.keys(words));
  return {
    parse: (text) => entries.filter((entry) => entry.word === word.parse(text))[0].scale,
    print: (scale) => entries.filter((entry) => entry.scale === scale)[0].word,
  };
}

/** The start or the stop of the span. */
function edge(header: string, side: -1 | 1, hertz: Value<number>): Command<SweptAnalyzer> {
  const edgeOf = ({ settings }: SweptAnalyzer, which: number) => settings.centreHz + (which * settings.spanHz) / 2;
  return {
    header,
    takes: 1,
    write(analyzer, { parameters }) {
      const moved = hertz.parse(parameters[0]);
      const spanHz = Math.max(0, side * (moved - edgeOf(analyzer, -side)));
      Object.assign(analyzer.settings, { spanHz, centreHz: moved - (side * spanHz) / 2 });
    },
    query: (analyzer) => hertz.print(edgeOf(analyzer, side)),
  };
}

interface Limits {
  maxHz: number;
  resolution: Value<number>;
  attenuation: Value<number>;
  detectors: Value<string>;
}

export function sweptCommands({ maxHz, resolution, attenuation, detectors }: Limits): Command<SweptAnalyzer>[] {
  const hertz = inScientific(numeric(0, maxHz, HERTZ));
  const video = nearestFilter([1, 3], [10e6, 50e6]);
  return [
    ...COMMON_COMMANDS,
    ranged("[SENSe]:FREQuency:CENTer", settings, "centreHz", hertz),
    ranged("[SENSe]:FREQuency:SPAN", settings, "spanHz", hertz),
    edge("[SENSe]:FREQuency:STARt", -1, hertz),
    edge("[SENSe]:FREQuency:STOP", 1, hertz),
    { header: "[SENSe]:FREQuency:SPAN:ZERO", write: ({ settings }) => Object.assign(settings, { spanHz: 0 }) },
    ranged("[SENSe]:BANDwidth|BWIDth[:RESolution]", settings, "resolutionHz", resolution),
    ranged("[SENSe]:BANDwidth|BWIDth:VIDeo", settings, "videoHz", video),
    ranged("[SENSe]:SWEep:TIME", settings, "seconds", inScientific(numeric(1e-6, 4000, SECONDS))),
    ranged("[SENSe]:POWer[:RF]:ATTenuation", settings, "attenuationDb", attenuation),
    setting("[SENSe]:POWer[:RF]:GAIN[:STATe]", itself, "preamplifierOn", flag),
    setting("[SENSe]:DETector:TRACe#[:FUNCtion]", settings, "detector", detectors),
    setting("INITiate:CONTinuous", settings, "continuous", flag),
    setting(`${Y_SCALE}:RLEVel`, settings, "referenceDbm", inScientific(numeric(-170, 30, DECIBELS))),
    setting(`${Y_SCALE}:RLEVel:OFFSet`, settings, "offsetDb", inScientific(numeric(-300, 300, DECIBELS))),
    setting("UNIT:POWer", settings, "unit", {
      parse: (text) => (UNITS.parse(text) === "W" ? "WATT" : "DBM"),
      print: (unit) => (unit === "WATT" ? "W" : unit),
    }),
    { header: "INITiate[:IMMediate]", write: (analyzer) => analyzer.sweep() },
    { header: "INITiate:RESTart", write: (analyzer) => analyzer.sweep() },
    { header: "ABORt", write: (analyzer) => analyzer.begin(undefined) },
    ...["BANDwidth|BWIDth[:RESolution]", "BANDwidth|BWIDth:VIDeo", "SWEep:TIME", "POWer[:RF]:ATTenuation"].map((root) =>
      kept(`[SENSe]:${root}:AUTO`, flag, true),
    ),
    kept("TRACe#:TYPE|MODE", keyword("WRITe"), "WRIT"),
    kept("TRIGger[:SEQuence]:SOURce", keyword("IMMediate"), "IMM"),
    kept("DISPlay:ENABle", flag, true),
    ignored("CALCulate:MARKer:AOFF"),
  ];
}
