import { resolve } from "node:path";
import { InputError, isInputError, messageOf, readFromDisk, readTableFile } from "@noisewave/core";
import type { Command } from "commander";
import { type InspectOptions, inspectFile } from "../inspection.js";
import { print, printJson, say } from "../terminal/output.js";
import { withJson } from "./shared-options.js";

function readFile(file: string): Promise<Uint8Array> {
  return readFromDisk(resolve(file)).catch((error) => {
    if (isInputError(error)) throw error;
    throw new InputError(
      error.code === "ENOENT"
        ? `There is no file ${file}. Check its name and folder.`
        : `Cannot read ${file}: ${messageOf(error)}.`,
    );
  });
}

export function inspectCommand(program: Command): void {
  withJson(
    program
      .command("inspect")
      .description("show how a network, a trace export or an ENR table is read")
      .argument("<file>"),
  )
    .option("--unit <unit>", "a trace's unit, where its header has none: dBm, W, dBm/Hz, counts, dB and so on")
    .option("--frequency-unit <unit>", "a table's frequency unit, where its header has none")
    .option("--decimal <mark>", "a table's decimal mark, where that is ambiguous")
    .option("--encoding <name>", "the text's encoding, where that is ambiguous")
    .action(async (file: string, { json, ...options }: InspectOptions & { json?: boolean }) => {
      if (![undefined, ".", ","].includes(options.decimal)) throw new InputError('--decimal must be "." or ",".');
      const { lines, details, warnings } = inspectFile(await readTableFile(file, readFile), file, options);
      if (json) printJson({ ...details(), warnings });
      else print(lines.join("\n"));
      for (const { message } of warnings) say(`warning: ${message}`);
    });
}
