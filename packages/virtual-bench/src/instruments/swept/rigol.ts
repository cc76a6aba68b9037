import { CommandTable } from "../../scpi/commands.js";
import { kept, ranged } from "../../scpi/kept.js";
import { DECIBELS, flag, integer, keyword, numeric } from "../../scpi/values.js";
import { nearestFilter, settings, sweptCommands } from "./shared-commands.js";
import type { SweptAnalyzer, SweptModel } from "./swept-analyzer.js";
import { MEASUREMENT_COMMANDS } from "./x-series.js";

const MAX_HZ = 6.5e9;

/** At power-on: the peak detector. `AVER` is a mean of voltages whatever the average type, and `RAV` is the mean power. */
export const RIGOL: SweptModel = {
  driver: "rigol-rsa",
  name: "Rigol Technologies,RSA5065",
  firmware: "00.03.04.virtual",
  options: ["RSA5000-PA"],
  maxHz: MAX_HZ,
  // Made up: Rigol gives none.
  bandwidthRatio: 1.09,
  preset: { points: 801, resolutionHz: 3e6, detector: "POS", scale: "voltage" },
  commands: new CommandTable<SweptAnalyzer>([
    ...sweptCommands({
      maxHz: MAX_HZ,
      resolution: nearestFilter([1, 3], [10e6]),
      attenuation: numeric(0, 50, DECIBELS, Math.round),
      detectors: keyword("NORMal", "AVERage", "RAVerage", "POSitive", "SAMPle", "NEGative"),
    }),
    ...MEASUREMENT_COMMANDS,
    ranged("[SENSe]:SWEep:POINts", settings, "points", integer(101, 10_001)),
    kept("[SENSe]:AVERage:TYPE", keyword("LOG", "RMS", "SCALar"), "LOG"),
    kept("[SENSe]:AVERage:TYPE:AUTO", flag, true),
    kept("CALibration:AUTO", flag, true),
  ]),
};
