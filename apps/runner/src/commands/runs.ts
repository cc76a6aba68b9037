import type { RunRecord } from "@noisewave/core";
import type { Command } from "commander";
import { headlineText, statusWord, tagWords } from "../terminal/format.js";
import { print, printJson } from "../terminal/output.js";
import { table } from "../terminal/table.js";
import {
  collectPairs,
  inLab,
  type LabFlags,
  RUN_HELP,
  wholeNumber,
  withJson,
  withLabOptions,
} from "./shared-options.js";

const tagsOf = (run: RunRecord): string => tagWords(run).join(" ");

const listed = ({
  id,
  method,
  status,
  interrupted = false,
  unsafe,
  createdAt,
  simulated,
  tags,
  parent,
  frequencyHz,
  summary,
}: RunRecord) => ({
  run: id,
  method,
  status,
  interrupted,
  unsafe,
  createdAt,
  simulated,
  tags,
  parent,
  points: frequencyHz.length,
  verdict: summary?.verdict ?? null,
  headline: summary?.headline,
});

export function runsCommand(program: Command): void {
  withJson(withLabOptions(program.command("runs").description("list the stored runs, the newest first")))
    .option("--method <name>", "only runs of this method")
    .option("--tag <key=value>", "only runs with this tag, such as serial=0042 or lot=A7; repeatable", collectPairs)
    .option("--limit <count>", "at most this many (default: all)", wholeNumber)
    .action((flags: LabFlags & { method?: string; tag?: Record<string, string>; limit?: number }) =>
      inLab(flags, async (lab) => {
        const runs = await lab.runs({ method: flags.method, tags: flags.tag, limit: flags.limit });
        if (flags.json) return printJson({ runs: runs.map(listed) });
        if (runs.length === 0)
          return print(`${(await lab.store()).location} has no ${flags.method || flags.tag ? "such " : ""}runs.`);
        const rows = runs.map((run) => [
          run.id,
          run.method,
          statusWord(run) + (run.unsafe ? ", NOT SAFE" : "") + (run.simulated ? ", simulated" : ""),
          run.summary?.verdict?.toUpperCase() ?? "",
          run.summary ? headlineText(run.summary.headline) : "",
          run.recipe.name,
          tagsOf(run),
        ]);
        print(await table(["Run", "Method", "Status", "Verdict", "At mid-band", "Recipe", "Tags"], rows, 7));
      }),
    );
}

export function tagCommand(program: Command): void {
  withJson(
    withLabOptions(
      program.command("tag").description("set tags on a stored run, such as the device's serial number and lot"),
    ),
  )
    .argument("<run>", RUN_HELP)
    .argument("<key=value...>", "an empty value removes the tag", collectPairs)
    .action((run: string, tags: Record<string, string>, flags: LabFlags) =>
      inLab(flags, async (lab) => {
        const tagged = await lab.tag(
          run,
          Object.fromEntries(Object.entries(tags).map(([key, tag]) => [key, tag || null])),
        );
        return flags.json ? printJson(listed(tagged)) : print(`Run ${tagged.id}: ${tagsOf(tagged) || "no tags"}`);
      }),
    );
}

export function copyCommand(program: Command): void {
  withJson(
    withLabOptions(
      program.command("copy").description("copy runs whole, with their readings and results, to another store"),
    ),
  )
    .argument("<run...>", RUN_HELP)
    .requiredOption("--to <file|url>", "the other store")
    .action((runs: string[], flags: LabFlags & { to: string }) =>
      inLab(flags, (lab) =>
        inLab({ ...flags, store: flags.to }, async (target) => {
          const copied: string[] = [];
          for (const run of runs) copied.push((await lab.copy(run, target)).id);
          const { location } = await target.store();
          return flags.json
            ? printJson({ runs: copied, to: location })
            : print(`Copied ${copied.join(", ")} to ${location}.`);
        }),
      ),
    );
}
