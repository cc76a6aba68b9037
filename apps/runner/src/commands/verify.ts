import { InputError, isInputError, type Lab, type RunOutcome, runJson } from "@noisewave/core";
import { type Command, Option } from "commander";
import { follow, type RunFlags } from "../follow.js";
import { print, printJson, say } from "../terminal/output.js";
import { printPlan } from "../terminal/plan.js";
import { printOutcome } from "../terminal/summary.js";
import { settingValue, withBench, withOutput } from "./run.js";
import { collectPairs, inLab, wholeNumber } from "./shared-options.js";

interface VerifyFlags extends RunFlags {
  instrument?: "vna" | "analyzer";
  start: string;
  stop: string;
  points: number;
  ambient: string;
  ifBandwidth: string;
  pad?: string;
  set?: Record<string, string>;
  dryRun?: boolean;
}

type Recipe = Record<string, unknown>;

function padKeys(pad: string | undefined): Recipe {
  if (pad === undefined) return {};
  return /\.(s2p|ts)$/i.test(pad) ? { data: { pad } } : { pad };
}

/** The recipes that the flags allow, from the one that checks most to the one that needs least. */
function recipesOf(flags: VerifyFlags): Recipe[] {
  const { start, stop, points, ambient, ifBandwidth } = flags;
  const sweep = { start, stop, points };
  const base = { method: "verify", sweep, ambient, ifBandwidth, detectorTime: "500 ms", ...padKeys(flags.pad) };
  const changes = Object.fromEntries(
    Object.entries(flags.set ?? {}).map(([key, text]) => [key, settingValue(key, text)]),
  );
  const choices = [
    { instrument: "vna" },
    { instrument: "analyzer" },
    ...(flags.pad === undefined ? [{ instrument: "analyzer", pad: "none" }] : []),
  ];
  return choices
    .filter(({ instrument }) => instrument === (flags.instrument ?? instrument))
    .map((choice) => ({ ...base, ...choice, ...changes }));
}

/** The first recipe that the bench file has the instruments for. If there is none, the first one's refusal. */
async function fittingRecipe(lab: Lab, recipes: readonly Recipe[], bench: string): Promise<Recipe> {
  const refusals: Error[] = [];
  for (const recipe of recipes) {
    try {
      await lab.plan(recipe, { bench });
      if (recipe.instrument !== recipes[0].instrument)
        say(`Checking the analyzer, and not a VNA: ${refusals[0].message}`);
      return recipe;
    } catch (error) {
      const lacksInstrument = isInputError(error) && error.message.includes("which this run needs");
      if (!lacksInstrument) throw error;
      refusals.push(error);
    }
  }
  throw refusals[0];
}

/** A check that could not be made is no pass. */
async function printCheck(outcome: RunOutcome, json = false): Promise<void> {
  const { verdict, files, warnings } = outcome.result;
  const ok = verdict?.outcome === "pass";
  const benchLines = files?.["bench-lines.yaml"];
  if (json) {
    for (const { message } of warnings) say(`warning: ${message}`);
    return printJson({ ...runJson(outcome), ok, benchLines });
  }
  await printOutcome(outcome);
  print(`\nFor the bench file:\n\n${benchLines}\nThe bench ${ok ? "passes: PASS" : "does not pass: FAIL"}`);
}

const HELP = `
It needs a noise source with its ENR table, and a pad of about 10 dB. Use the band and the IF bandwidth that you measure with.
Exit status 3: the bench failed a check.

Examples:
  noisewave verify bench.yaml --start "2 GHz" --stop "3 GHz"
  noisewave verify bench.yaml --set "receiverPorts=[2]" --set "driftTime=30 min"
  noisewave verify bench.yaml --instrument analyzer --pad "10.02 dB"`;

export function verifyCommand(program: Command): void {
  const command = program
    .command("verify")
    .description("check a bench against a known noise, and measure its noise bandwidth, linearity and drift")
    .argument("[bench]", "a bench file, or virtual (default: bench.yaml)");
  withOutput(withBench(command, "the same as the argument"))
    .addOption(
      new Option("--instrument <role>", "whose receivers to check (default: the VNA's, if the bench can)").choices([
        "vna",
        "analyzer",
      ]),
    )
    .option("--start <frequency>", "the lowest frequency", "100 MHz")
    .option("--stop <frequency>", "the highest frequency", "500 MHz")
    .option("--points <number>", "how many frequencies", wholeNumber, 11)
    .option("--if-bandwidth <frequency>", "of the noise readings", "1 MHz")
    .option("--ambient <temperature>", "the room's temperature", "23 °C")
    .option("--pad <loss|file|none>", "the pad's calibrated loss or .s2p file (default: measured on the VNA)")
    .option("--set <key=value>", "any other key of the method verify; repeatable", collectPairs)
    .option("--dry-run", "print the steps and the expected bench time, without touching an instrument")
    .addHelpText("after", HELP)
    .action((named: string | undefined, flags: VerifyFlags) => {
      if (named && flags.bench) throw new InputError("Name the bench once: as the argument, or with --bench.");
      const bench = named ?? flags.bench ?? "bench.yaml";
      return inLab(flags, async (lab) => {
        const recipe = await fittingRecipe(lab, recipesOf(flags), bench);
        if (flags.dryRun) return printPlan(await lab.plan(recipe, { bench }), flags.json);
        return follow(lab, { ...flags, bench, requirePass: true, print: printCheck }, (options) =>
          lab.run(recipe, { ...options, bench }),
        );
      });
    });
}
