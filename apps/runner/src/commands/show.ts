import type { RunBundle } from "@noisewave/core";
import type { Command } from "commander";
import { prepareFolder, writeOutput } from "../out.js";
import { oneLine, print } from "../terminal/output.js";
import { printOutcome } from "../terminal/summary.js";
import { inLab, type LabFlags, RUN_HELP, withJson, withLabOptions } from "./shared-options.js";

function provenance({ run, readings, replaced = [] }: RunBundle): string {
  const sources = new Map<string, Set<string>>();
  for (const { name, origin } of readings) {
    const source =
      origin.source === "file" ? "from files" : origin.run === run.id ? "measured" : `from run ${origin.run}`;
    sources.set(source, (sources.get(source) ?? new Set()).add(name.split(".")[0]));
  }
  return [
    "",
    ...[...sources].map(([source, names]) => `Readings ${source}: ${[...names].join(", ")}`),
    ...(replaced.length > 0
      ? [`Replaced by a second try: ${[...new Set(replaced.map(({ name }) => name))].join(", ")}`]
      : []),
    ...Object.entries(run.instruments).map(
      ([role, { vendor, model, serial, firmware }]) =>
        `${role}: ${vendor} ${model}, serial ${serial}, firmware ${firmware}`,
    ),
    `Recipe: ${oneLine(run.recipe.name)}, run at ${run.createdAt}`,
  ].join("\n");
}

export function showCommand(program: Command): void {
  withJson(
    withLabOptions(
      program.command("show").description("print a stored run's results, partial ones too").argument("<run>", RUN_HELP),
    ),
  )
    .option("--all", "print every frequency")
    .option("--out <dir>", "write the run's files there, as `run --out` does")
    .action((run: string, flags: LabFlags & { all?: boolean; out?: string }) =>
      inLab(flags, async (lab) => {
        const bundle = await lab.show(run);
        if (flags.out) await prepareFolder(flags.out);
        await printOutcome(bundle, flags.json, flags.all);
        if (!flags.json) print(provenance(bundle));
        if (flags.out) await writeOutput(lab, bundle.run.id, flags.out);
      }),
    );
}
