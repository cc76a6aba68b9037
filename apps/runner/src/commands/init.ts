import { Argument, type Command } from "commander";
import { labFiles } from "../scaffold/lab-files.js";
import { newPlugin, type PluginKind } from "../scaffold/plugin-files.js";
import { writeMissing } from "../scaffold/write-missing.js";
import { print, say } from "../terminal/output.js";
import { inLab } from "./shared-options.js";

function report(folder: string, { written, kept }: { written: string[]; kept: string[] }, next: string[]): void {
  if (kept.length > 0) say(`Left as they are: ${kept.join(", ")}.`);
  print(written.length > 0 ? `Wrote ${written.join(", ")} in ${folder}.` : `Nothing is missing in ${folder}.`);
  const enter = folder === "." ? [] : [`cd ${/\s/.test(folder) ? `"${folder}"` : folder}`];
  print(`\nNext:\n${[...enter, ...next].map((line) => `  ${line}`).join("\n")}`);
}

async function startLab(folder: string): Promise<void> {
  const catalogue = await inLab({}, (lab) => lab.catalogue(), { cwd: folder });
  for (const { message } of catalogue.problems) say(`warning: ${message}`);
  report(folder, await writeMissing(folder, await labFiles(catalogue)), [
    "noisewave run recipes/coupler-free.yaml --bench virtual.yaml",
  ]);
}

async function startPlugin(kind: PluginKind, name: string, where: string | undefined): Promise<void> {
  const { folder, files } = await newPlugin(kind, name, where);
  report(folder, await writeMissing(folder, files), ["npm install", "npm test"]);
}

export function initCommand(program: Command): void {
  program
    .command("init")
    .description("start a lab project: bench files, recipes and schemas for editors; it overwrites nothing")
    .argument("[folder]", "where to write it", ".")
    .action(startLab)
    .command("plugin")
    .description("start a plugin package, with tests that pass")
    .addArgument(new Argument("<kind>", "what it adds").choices(["instrument", "method"]))
    .argument("<name>", "the driver's or method's name, as in acme-meter")
    .argument("[folder]", "where to write it (default: noisewave-plugin-NAME)")
    .action(startPlugin);
}
