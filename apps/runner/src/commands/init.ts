import { existsSync } from "node:fs";
import { join } from "node:path";
import { type Driver, InputError } from "@noisewave/core";
import { Argument, type Command, Option } from "commander";
import { type Equipment, equipmentFromAnswers, equipmentFromFlags, ROLES } from "../scaffold/equipment.js";
import { firstRecipe, labFiles } from "../scaffold/lab-files.js";
import { newPlugin, type PluginKind } from "../scaffold/plugin-files.js";
import { writeMissing } from "../scaffold/write-missing.js";
import { TerminalInput } from "../terminal/input.js";
import { print, say } from "../terminal/output.js";
import { inLab } from "./shared-options.js";

function report(folder: string, { written, kept }: { written: string[]; kept: string[] }, next: string[]): void {
  if (kept.length > 0) say(`Left as they are: ${kept.join(", ")}.`);
  print(written.length > 0 ? `Wrote ${written.join(", ")} in ${folder}.` : `Nothing is missing in ${folder}.`);
  const enter = folder === "." ? [] : [`cd ${/\s/.test(folder) ? `"${folder}"` : folder}`];
  print(`\nNext:\n${[...enter, ...next].map((line) => `  ${line}`).join("\n")}`);
}

type InitFlags = Record<string, string | undefined>;

/** Undefined if the lab has not said, or has nothing yet. Nobody is asked for a bench file that would not be written. */
async function equipmentOf(folder: string, flags: InitFlags, drivers: Driver[]): Promise<Equipment | undefined> {
  if (Object.keys(flags).length > 0) {
    const equipment = equipmentFromFlags(flags, drivers);
    if (equipment.roles.size === 0) throw new InputError("Name at least one instrument, as in --vna keysight-vna.");
    return equipment;
  }
  if (!process.stdin.isTTY || !process.stderr.isTTY || existsSync(join(folder, "bench.yaml"))) return undefined;
  const input = new TerminalInput();
  const { signal } = new AbortController();
  const ask = (question: string) => input.ask(question, signal);
  const equipment = await equipmentFromAnswers(ask, drivers).finally(() => input.close());
  return equipment.roles.size > 0 ? equipment : undefined;
}

async function startLab(folder: string, flags: InitFlags): Promise<void> {
  const files = await inLab(
    {},
    async (lab) => {
      const catalogue = await lab.catalogue();
      for (const { message } of catalogue.problems) say(`warning: ${message}`);
      return labFiles(lab, catalogue, await equipmentOf(folder, flags, catalogue.instruments));
    },
    { cwd: folder },
  );
  const recipe = firstRecipe(files);
  if (!recipe)
    say(
      "warning: no method can measure with these alone. It takes a network analyzer and a power sensor, or a signal analyzer and 28 V for its noise source.",
    );
  const next = recipe ? `noisewave run ${recipe} --bench virtual.yaml` : "noisewave methods";
  report(folder, await writeMissing(folder, files), [next]);
}

async function startPlugin(kind: PluginKind, name: string, where: string | undefined): Promise<void> {
  const { folder, files } = await newPlugin(kind, name, where);
  report(folder, await writeMissing(folder, files), ["npm install", "npm test"]);
}

const HELP = `
On a terminal and without these flags, it asks. A maker or a model can stand for a driver:
  noisewave init my-lab --vna pna --power-sensor u2000 --supply rigol=TCPIP::HOST::INSTR`;

export function initCommand(program: Command): void {
  const command = program
    .command("init")
    .description("start a lab project: bench files, recipes and schemas for editors; it overwrites nothing")
    .argument("[folder]", "where to write it", ".");
  for (const { role, what } of ROLES)
    command.option(
      `--${role.replace(/[A-Z]/, (letter) => `-${letter.toLowerCase()}`)} <driver[=address]>`,
      `your ${what}`,
    );
  command
    .addOption(new Option("--vna-ports <count>", "the network analyzer's ports (default: 4)").choices(["2", "4"]))
    .addHelpText("after", HELP)
    .action(startLab)
    .command("plugin")
    .description("start a plugin package, with tests that pass")
    .addArgument(new Argument("<kind>", "what it adds").choices(["instrument", "method"]))
    .argument("<name>", "the driver's or method's name, as in acme-meter")
    .argument("[folder]", "where to write it (default: noisewave-plugin-NAME)")
    .action(startPlugin);
}
