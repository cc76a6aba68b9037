import { CommandTable } from "../../scpi/commands.js";
import { COMMON_COMMANDS } from "../../scpi/common-commands.js";
import { FORMAT_COMMANDS } from "../../scpi/data-format.js";
import type { Fitting } from "../fitting.js";
import type { Lab } from "../lab.js";
import { CAL_SET_COMMANDS } from "./cal-set-commands.js";
import { GUIDED_COMMANDS } from "./guided-calibration.js";
import { MEASUREMENT_COMMANDS } from "./measurement-commands.js";
import { pnaModel } from "./model.js";
import { Pna } from "./pna.js";
import { SOURCE_COMMANDS } from "./source-commands.js";
import { stimulusCommands } from "./stimulus-commands.js";
import { systemCommands } from "./system-commands.js";

export function pnaFitting(lab: Lab, ports: 2 | 4, simultaneous: boolean): Fitting {
  const model = pnaModel(ports);
  const commands = new CommandTable<Pna>([
    ...systemCommands(model),
    ...COMMON_COMMANDS,
    ...FORMAT_COMMANDS,
    ...stimulusCommands(model),
    ...SOURCE_COMMANDS,
    ...MEASUREMENT_COMMANDS,
    ...CAL_SET_COMMANDS,
    ...GUIDED_COMMANDS,
  ]);
  return {
    device: new Pna(lab, model, commands, simultaneous),
    binding: { driver: "keysight-vna", noiseBandwidth: { ratio: model.noiseBandwidthRatio, sidebands: 2 } },
  };
}
