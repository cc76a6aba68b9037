import type { Command } from "commander";
import { heading } from "../terminal/format.js";
import { print, printJson } from "../terminal/output.js";
import { table } from "../terminal/table.js";
import { inLab, type LabFlags, RUN_HELP, withJson, withLabOptions } from "./shared-options.js";

export function budgetCommand(program: Command): void {
  withJson(
    withLabOptions(
      program.command("budget").description("rank what a run's uncertainty is made of, and say what would help most"),
    ),
  )
    .argument("<run>", RUN_HELP)
    .option("--column <name>", "the column to budget (default: the noise figure, or NFmin)")
    .action((reference: string, flags: LabFlags & { column?: string }) =>
      inLab(flags, async (lab) => {
        const { run, result } = await lab.show(reference);
        const budget = await lab.budget(run.id, flags.column);
        const unphysical = result.warnings.filter(({ code }) => code === "unphysical-trials");
        if (flags.json) return printJson({ run: run.id, ...budget, warnings: unphysical });
        const [most] = budget.contributions;
        const rows = budget.contributions.map(({ label, u95, share }) => [
          label,
          u95.toPrecision(2),
          `${(100 * share).toFixed(0)} %`,
        ]);
        const lines = [
          `Run ${run.id}: ${heading(budget)}, 95 % half-widths as an RMS over the band\n`,
          await table(["Influence", "Alone", "Share"], [...rows, ["Together", budget.u95.toPrecision(2), ""]], 1),
          most ? `\nWhat would help most (${most.label}): ${most.advice}` : "",
          ...unphysical.map(({ message }) => `warning: ${message}`),
          ...(budget.bias ? [`Not in this budget: ${budget.bias}`] : []),
        ];
        print(lines.join("\n"));
      }),
    );
}
