import type { Options } from "../../options.js";
import { ENR_TABLE } from "../../physics/noise-source.js";
import { ANALYZER_BANDWIDTH_RATIO, Analyzer } from "../analyzer.js";
import { ANALYZER_COMMANDS } from "../analyzer-commands.js";
import type { Fitting } from "../fitting.js";
import type { Lab } from "../lab.js";
import { noiseSourceOnSupply } from "../supply/fitting.js";
import { RIGOL } from "./rigol.js";
import { SIGLENT } from "./siglent.js";
import { SweptAnalyzer } from "./swept-analyzer.js";
import { X_SERIES } from "./x-series.js";

const MODELS = { "x-series": X_SERIES, siglent: SIGLENT, rigol: RIGOL };

export function analyzerFitting(lab: Lab, options: Options): Fitting {
  const model = options.analyzer === "fsv" ? undefined : MODELS[options.analyzer];
  const onSupply = noiseSourceOnSupply(options);
  const port = onSupply ? { noiseSourceOn: false } : lab.world;
  return {
    device: model ? new SweptAnalyzer(lab, model, port) : new Analyzer(lab, ANALYZER_COMMANDS, port),
    binding: {
      driver: model?.driver ?? "rs-fsv",
      noiseBandwidth: { ratio: model?.bandwidthRatio ?? ANALYZER_BANDWIDTH_RATIO },
      ...(onSupply ? {} : { enr: ENR_TABLE }),
    },
  };
}
