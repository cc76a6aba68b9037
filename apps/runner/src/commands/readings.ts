import { curvesOf, InputError, type StoredReading, suggest } from "@noisewave/core";
import type { Command } from "commander";
import { print, printJson } from "../terminal/output.js";
import { readingContents, readingText } from "../terminal/reading.js";
import { table } from "../terminal/table.js";
import { inLab, type LabFlags, RUN_HELP, withJson, withLabOptions } from "./shared-options.js";

type Listed = StoredReading & { replaced: boolean };

const titleOf = ({ name, part, replaced }: Listed): string =>
  name + (part > 0 ? ` at point ${part + 1}` : "") + (replaced ? " (replaced)" : "");

const sourceOf = ({ origin }: Listed, runId: string): string =>
  origin.source === "file"
    ? "file"
    : origin.run === runId
      ? origin.takenAt.replace("T", " ").slice(0, 19)
      : `run ${origin.run}`;

export function readingsCommand(program: Command): void {
  withJson(
    withLabOptions(
      program.command("readings").description("list a run's raw readings, or look at one, also while it runs"),
    ),
  )
    .argument("<run>", RUN_HELP)
    .argument("[reading]", "a reading's name, as in outputNoise or states.3")
    .option("--all", "print every frequency and every curve")
    .action((reference: string, wanted: string | undefined, flags: LabFlags & { all?: boolean }) =>
      inLab(flags, async (lab) => {
        const { run, readings, replaced = [] } = await lab.show(reference);
        const all = [
          ...replaced.map((each) => ({ ...each, replaced: true })),
          ...readings.map((each) => ({ ...each, replaced: false })),
        ];
        const chosen = all.filter(({ name }) => wanted === undefined || `${name}.`.startsWith(`${wanted}.`));
        if (wanted !== undefined && chosen.length === 0)
          throw new InputError(
            `Run ${run.id} has no reading "${wanted}". ${suggest(wanted, [...new Set(all.map(({ name }) => name))])}`,
          );
        if (flags.json) {
          const listed = chosen.map(({ reading, ...rest }) => ({
            ...rest,
            kind: reading.kind,
            frequencyHz: reading.frequencyHz,
            curves: curvesOf(reading),
          }));
          return printJson({ run: run.id, readings: listed });
        }
        if (wanted !== undefined)
          return print(
            (await Promise.all(chosen.map((each) => readingText(titleOf(each), each.reading, flags.all)))).join("\n\n"),
          );
        const rows = chosen.map((each) => [titleOf(each), sourceOf(each, run.id), readingContents(each.reading)]);
        print(await table(["Reading", "Taken (UTC)", "Holds"], rows, 3));
      }),
    );
}
