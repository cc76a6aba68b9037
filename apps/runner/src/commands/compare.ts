import { type Comparison, InputError, suggest } from "@noisewave/core";
import { formatHz } from "@noisewave/rf";
import type { Command } from "commander";
import { formatValue, heading, spread, withInterval } from "../terminal/format.js";
import { print, printJson } from "../terminal/output.js";
import { table } from "../terminal/table.js";
import { collect, inLab, type LabFlags, RUN_HELP, withJson, withLabOptions } from "./shared-options.js";

const SHORT_ROWS = 11;

async function columnText({ frequencyHz, columns }: Comparison, name: string, allRows: boolean): Promise<string> {
  if (!(name in columns))
    throw new InputError(`The two runs do not both have a column "${name}". ${suggest(name, Object.keys(columns))}`);
  const { first, second, difference, u95, unit, meanDifference, largestDifference, shareAgreeing } = columns[name];
  const rows = spread(frequencyHz.length, allRows ? frequencyHz.length : SHORT_ROWS).map((p) => [
    formatHz(frequencyHz[p]),
    formatValue(first[p], unit),
    formatValue(second[p], unit),
    withInterval(difference[p], u95?.[p], unit),
  ]);
  const show = (value: number) => `${formatValue(value, unit)} ${unit}`.trim();
  const within =
    shareAgreeing === undefined
      ? ""
      : `; within the uncertainty at ${Math.round(100 * shareAgreeing)} % of the frequencies`;
  const summary = `Mean difference ${show(meanDifference)}, largest ${show(largestDifference)}${within}.`;
  return [heading(columns[name]), await table(["Frequency", "A", "B", "B − A"], rows), summary].join("\n");
}

export function compareCommand(program: Command): void {
  withJson(
    withLabOptions(
      program
        .command("compare")
        .description("show two runs side by side, and whether they agree within their uncertainty"),
    ),
  )
    .argument("<run-a>", RUN_HELP)
    .argument("<run-b>", "the run whose difference from the first is shown")
    .option("--column <name>", "the column to show (default: the headline ones); repeatable", collect)
    .option("--all", "print every frequency")
    .action((a: string, b: string, flags: LabFlags & { column?: string[]; all?: boolean }) =>
      inLab(flags, async (lab) => {
        const { runs, ...comparison } = await lab.compare(a, b);
        if (flags.json)
          return printJson({
            runs: runs.map(({ id, method, simulated }) => ({ run: id, method, simulated })),
            ...comparison,
          });
        const titles = runs.map(
          ({ id, method, simulated }, i) => `${"AB"[i]}: ${id}, ${method}${simulated ? ", simulated" : ""}`,
        );
        const tables = await Promise.all(
          (flags.column ?? comparison.judged).map((name) => columnText(comparison, name, flags.all ?? false)),
        );
        const verdict =
          comparison.agree === null
            ? []
            : [`The runs ${comparison.agree ? "agree" : "do not agree"} within their uncertainty.`];
        print([titles.join("\n"), ...tables, [...verdict, ...comparison.notes].join("\n")].join("\n\n"));
      }),
    );
}
