import { InputError, messageOf } from "@noisewave/core";
import { type Command, InvalidArgumentError } from "commander";
import { parse } from "yaml";
import { follow, type RunFlags } from "../follow.js";
import { followSeries } from "../follow-series.js";
import { printPlan } from "../terminal/plan.js";
import { collectPairs, inLab, RUN_HELP, wholeNumber, withJson, withLabOptions, withThreads } from "./shared-options.js";

export const withOutput = (command: Command): Command =>
  withThreads(withJson(withLabOptions(command)))
    .option("--out <dir>", "write results.csv, results.json, the report and the method's files there")
    .option("--require-pass", "exit 3 unless the verdict is pass");

function portNumber(text: string): number {
  if (wholeNumber(text) > 65_535) throw new InvalidArgumentError("Give a port from 0 to 65535.");
  return Number(text);
}

export const withAddress = (command: Command): Command =>
  command
    .option("--host <address>", "where the console listens (default: 127.0.0.1, this computer only)")
    .option("--port <number>", "the console's port (default: 8290, or a free one)", portNumber);

export const withBench = (command: Command, help: string): Command =>
  withAddress(command.option("--console", "follow the run, and confirm each wiring, in the browser"))
    .option("--bench <file|virtual>", help)
    .option("--trace [file]", "log all instrument traffic as JSON lines, to that file or to standard error");

const RUN_EXAMPLES = `
Examples:
  noisewave run amplifier.yaml --bench virtual     try a recipe on simulated instruments
  noisewave run amplifier.yaml --dry-run           see the steps and the bench time
  noisewave run amplifier.yaml --bench bench.yaml --tag serial=0042 --out results
  noisewave run amplifier.yaml --bench bench.yaml --lot L7 --serials A1,A2,A3
  noisewave run from-files.yaml --json`;

type NewRunFlags = RunFlags & { dryRun?: boolean; tag?: Record<string, string>; lot?: string; serials?: string[] };

export function runCommand(program: Command): void {
  const command = program
    .command("run")
    .description("measure or import a recipe's readings, and analyse them")
    .argument("<recipe>", "a YAML or JSON file");
  withOutput(withBench(command, "the bench that measures what the recipe's `data` lacks"))
    .option("--dry-run", "print the steps and the expected bench time, without touching an instrument")
    .option("--tag <key=value>", "tag the run, as with serial=0042 or lot=A7; repeatable", collectPairs)
    .option("--lot <name>", "calibrate once, and measure unit after unit")
    .option("--serials <list>", "the lot's units, as in A1,A2,A3 (default: ask for each)", (text) =>
      text.split(",").map((each) => each.trim()),
    )
    .addHelpText("after", RUN_EXAMPLES)
    .action((recipe: string, flags: NewRunFlags) =>
      inLab(flags, async (lab) => {
        const { bench, tag: tags, lot, serials } = flags;
        if (flags.dryRun) return printPlan(await lab.plan(recipe, { bench }), flags.json);
        const series = await lab.seriesToRun(recipe, { bench, tags, lot, serials });
        if (series) return followSeries(lab, flags, series);
        return follow(lab, flags, (options) => lab.run(recipe, { ...options, bench, tags }));
      }),
    );
}

export function resumeCommand(program: Command): void {
  const command = program
    .command("resume")
    .description("go on with a run that was stopped, failed or killed, and with the rest of its lot or sweep")
    .argument("[run]", `${RUN_HELP} (default: the newest unfinished run)`);
  withOutput(withBench(command, "another bench file for the same instruments (default: the run's)")).action(
    (run: string | undefined, flags: RunFlags) =>
      inLab(flags, async (lab) => {
        const series = await lab.seriesToResume(run, { bench: flags.bench });
        if (series) return followSeries(lab, flags, series);
        return follow(lab, flags, (options) => lab.resume(run, { ...options, bench: flags.bench }));
      }),
  );
}

const REDO_EXAMPLES = `
Examples:
  noisewave readings last                 the names of the readings
  noisewave redo last receiverNoise
  noisewave redo last states.3            the fourth source state`;

export function redoCommand(program: Command): void {
  const command = program
    .command("redo")
    .description("measure a run's reading again, with those that depend on it; the old ones are kept")
    .argument("<run>", RUN_HELP)
    .argument("<reading...>", "a reading, or a list or group of them");
  withOutput(withBench(command, "another bench file for the same instruments (default: the run's)"))
    .addHelpText("after", REDO_EXAMPLES)
    .action((run: string, readings: string[], flags: RunFlags) =>
      inLab(flags, (lab) =>
        follow(lab, flags, (options) => lab.redo(run, readings, { ...options, bench: flags.bench })),
      ),
    );
}

export function settingValue(key: string, text: string): unknown {
  try {
    return key.startsWith("tags.") && text !== "" ? text : parse(text);
  } catch (error) {
    throw new InputError(`--set ${key}: ${messageOf(error).split("\n")[0]} Write the value as in a recipe.`);
  }
}

const REANALYZE_EXAMPLES = `
Examples:
  noisewave reanalyze last --set "ambient=24 °C"
  noisewave reanalyze last --set uncertainty.trials=10000 --set "limits=[{column: nfDb, max: 5}]"`;

export function reanalyzeCommand(program: Command): void {
  withOutput(
    program
      .command("reanalyze")
      .description("analyse a run's readings again with changed options, as a new, linked run")
      .argument("<run>", RUN_HELP),
  )
    .option("--set <key=value>", "change a recipe key; an empty value removes it; repeatable", collectPairs)
    .addHelpText("after", REANALYZE_EXAMPLES)
    .action((run: string, flags: RunFlags & { set?: Record<string, string> }) => {
      const changes = Object.fromEntries(
        Object.entries(flags.set ?? {}).map(([key, text]) => [key, settingValue(key, text)]),
      );
      return inLab(flags, (lab) => follow(lab, flags, (options) => lab.reanalyze(run, changes, options)));
    });
}
