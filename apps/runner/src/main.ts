import { readFileSync } from "node:fs";
import { isInputError, messageOf } from "@noisewave/core";
import { Command, CommanderError } from "commander";
import { benchCommand } from "./commands/bench.js";
import { budgetCommand } from "./commands/budget.js";
import { compareCommand } from "./commands/compare.js";
import { consoleCommand } from "./commands/console.js";
import { doctorCommand } from "./commands/doctor.js";
import { initCommand } from "./commands/init.js";
import { inspectCommand } from "./commands/inspect.js";
import { familyCommand, lotCommand } from "./commands/lot.js";
import { methodsCommand } from "./commands/methods.js";
import { readingsCommand } from "./commands/readings.js";
import { reportCommand } from "./commands/report.js";
import { reanalyzeCommand, redoCommand, resumeCommand, runCommand } from "./commands/run.js";
import { copyCommand, runsCommand, tagCommand } from "./commands/runs.js";
import { showCommand } from "./commands/show.js";
import { verifyCommand } from "./commands/verify.js";
import { EXIT } from "./exit-status.js";
import { say } from "./terminal/output.js";

const COMMANDS: ((program: Command) => void)[] = [
  runCommand,
  resumeCommand,
  redoCommand,
  reanalyzeCommand,
  runsCommand,
  showCommand,
  readingsCommand,
  lotCommand,
  familyCommand,
  reportCommand,
  consoleCommand,
  compareCommand,
  budgetCommand,
  inspectCommand,
  methodsCommand,
  tagCommand,
  copyCommand,
  benchCommand,
  initCommand,
  doctorCommand,
  verifyCommand,
];

/** A usage error repeats the argument, which may be a store's URL. */
const withoutPasswords = (text: string): string =>
  text.replace(/:\/*[^\s:]*:\S*@/g, "://…@").replace(/password=[^\s&']*/gi, "password=…");

/** Runs the command line, and gives its exit status. */
export async function main(argv: readonly string[]): Promise<number> {
  const { version } = JSON.parse(readFileSync(new URL("../package.json", import.meta.url), "utf8"));
  const program = new Command("noisewave")
    .description("Measures the noise figure and noise parameters of differential RF amplifiers.")
    .version(version)
    .addHelpText("after", "\nExit status: 0 done, 1 the run failed or was stopped, 2 bad input, 3 a limit was missed.")
    .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
    .exitOverride();
  for (const add of COMMANDS) add(program);
  // A reader such as `head` may close the pipe early, which must not end a run with its sources on.
  for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});
  try {
    await program.parseAsync(argv);
    return Number(process.exitCode ?? EXIT.done);
  } catch (error) {
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.done : EXIT.badInput;
    say(`error: ${process.env.NOISEWAVE_DEBUG && error instanceof Error ? error.stack : messageOf(error)}`);
    return isInputError(error) ? EXIT.badInput : EXIT.failed;
  }
}
