import { CommandTable } from "../../scpi/commands.js";
import { COMMON_COMMANDS } from "../../scpi/common-commands.js";
import { FORMAT_COMMANDS } from "../../scpi/data-format.js";
import { CALIBRATION_COMMANDS } from "./calibration-commands.js";
import { CATALOGUE_COMMANDS } from "./catalogue-commands.js";
import type { VnaModel } from "./models.js";
import { OFFSET_COMMANDS } from "./offset-commands.js";
import { POWER_COMMANDS } from "./power-commands.js";
import { stimulusCommands } from "./stimulus-commands.js";
import { systemCommands } from "./system-commands.js";
import { traceCommands } from "./trace-commands.js";
import type { Vna } from "./vna.js";

const tables = new Map<string, CommandTable<Vna>>();

/** All that a model understands. Benches share the table, since compiling its headers takes time. */
export function vnaCommands(model: VnaModel): CommandTable<Vna> {
  const key = JSON.stringify(model);
  const table =
    tables.get(key) ??
    new CommandTable<Vna>([
      ...systemCommands(model),
      ...COMMON_COMMANDS,
      ...FORMAT_COMMANDS,
      ...stimulusCommands(model),
      ...traceCommands(model),
      ...CALIBRATION_COMMANDS,
      ...POWER_COMMANDS,
      ...OFFSET_COMMANDS,
      ...CATALOGUE_COMMANDS,
    ]);
  tables.set(key, table);
  return table;
}
