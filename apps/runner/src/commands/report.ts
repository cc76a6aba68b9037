import { dirname } from "node:path";
import { InputError } from "@noisewave/core";
import type { Command } from "commander";
import { prepareFolder, reportOf, writeWhole } from "../out.js";
import { say } from "../terminal/output.js";
import { inLab, type LabFlags, RUN_HELP, withLabOptions } from "./shared-options.js";

export function reportCommand(program: Command): void {
  withLabOptions(
    program
      .command("report")
      .description("write a run's report: one HTML file that opens offline and prints")
      .argument("<run>", RUN_HELP),
  )
    .option("--out <file>", "the file to write (default: the run's ID, with .html)")
    .action((reference: string, flags: LabFlags & { out?: string }) =>
      inLab(flags, async (lab) => {
        const { run } = await lab.show(reference);
        const path = flags.out ?? `${run.id}.html`;
        // A slip such as `--out amplifier.yaml` must not cost the user a recipe, a reading or the store.
        if (!/\.html?$/i.test(path))
          throw new InputError(`--out: ${path} is not an HTML file. End its name with .html.`);
        await prepareFolder(dirname(path));
        await writeWhole(path, await reportOf(lab, run.id));
        say(`Wrote ${path}.`);
      }),
    );
}
