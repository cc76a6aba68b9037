import { frequency } from "@noisewave/core";
import { type Command, InvalidArgumentError } from "commander";
import { type FamilyFlags, printFamily } from "../terminal/family.js";
import { printLot } from "../terminal/lot.js";
import { inLab, type LabFlags, RUN_HELP, withJson, withLabOptions } from "./shared-options.js";

export function lotCommand(program: Command): void {
  withJson(
    withLabOptions(
      program.command("lot").description("show a lot's units, its yield, and its spread against each limit"),
    ),
  )
    .argument("<lot>", "the lot's name")
    .action((name: string, flags: LabFlags) => inLab(flags, async (lab) => printLot(await lab.lot(name), flags.json)));
}

function hertz(text: string): number {
  const { data, error } = frequency.safeParse(text);
  if (error) throw new InvalidArgumentError(`${error.issues[0].message}.`);
  return data;
}

export function familyCommand(program: Command): void {
  withJson(withLabOptions(program.command("family").description("show one unit's results over a sweep of conditions")))
    .argument("<run>", `any run of the sweep: ${RUN_HELP}`)
    .option("--column <name>", "the column to show (default: the first headline one)")
    .option("--at <frequency>", "the frequency to plot against the condition (default: mid-band)", hertz)
    .action((run: string, flags: LabFlags & FamilyFlags) =>
      inLab(flags, async (lab) => printFamily(await lab.family(run), flags)),
    );
}
