import { dirname } from "node:path";
import { InputError, type Lab } from "@noisewave/core";
import type { Command } from "commander";
import { prepareFolder, writeWhole } from "../out.js";
import { say } from "../terminal/output.js";
import { plainName } from "../unit-folder.js";
import { inLab, type LabFlags, RUN_HELP, withLabOptions } from "./shared-options.js";

type ReportFlags = LabFlags & { out?: string; lot?: string; family?: boolean };

/** The name is the file's, unless `--out` gives one. */
async function chosenReport(lab: Lab, reference: string | undefined, { lot, family }: ReportFlags) {
  const { renderFamilyReport, renderLotReport, renderReport } = await import("@noisewave/console/report");
  if (lot !== undefined && reference === undefined && !family)
    return { name: plainName(`lot-${lot}`), render: () => renderLotReport(lab, lot) };
  if (lot !== undefined || reference === undefined)
    throw new InputError("Name either a run, as in `noisewave report last`, or a lot, as in `--lot L7`.");
  const { id } = (await lab.show(reference)).run;
  return family
    ? { name: `family-${id}`, render: () => renderFamilyReport(lab, id) }
    : { name: id, render: () => renderReport(lab, id) };
}

export function reportCommand(program: Command): void {
  withLabOptions(
    program
      .command("report")
      .description("write the report of a run, a lot or a sweep: one HTML file that opens offline and prints")
      .argument("[run]", RUN_HELP),
  )
    .option("--lot <name>", "the report of that lot, in place of a run's")
    .option("--family", "the report of the sweep of conditions that the run belongs to")
    .option("--out <file>", "the file to write (default: the run's ID or the lot's name, with .html)")
    .action((reference: string | undefined, flags: ReportFlags) =>
      inLab(flags, async (lab) => {
        const { name, render } = await chosenReport(lab, reference, flags);
        const path = flags.out ?? `${name}.html`;
        // A slip such as `--out amplifier.yaml` must not cost the user a recipe, a reading or the store.
        if (!/\.html?$/i.test(path))
          throw new InputError(`--out: ${path} is not an HTML file. End its name with .html.`);
        const report = await render();
        await prepareFolder(dirname(path));
        await writeWhole(path, report);
        say(`Wrote ${path}.`);
      }),
    );
}
