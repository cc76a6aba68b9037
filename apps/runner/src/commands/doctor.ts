import { type Diagnosis, InputError, type Lab } from "@noisewave/core";
import type { Command } from "commander";
import { EXIT } from "../exit-status.js";
import { onInterrupt } from "../follow.js";
import { type MethodReadiness, readinessOf } from "../method-needs.js";
import { print, printJson, say } from "../terminal/output.js";
import { openTrace } from "../trace.js";
import { inLab, type LabFlags, withJson, withLabOptions } from "./shared-options.js";

interface DoctorFlags extends LabFlags {
  bench?: string;
  trace?: string | true;
}

const rejectedBy = ({ commands }: Diagnosis) => commands.filter(({ status }) => status === "rejected");

function instrumentLines({
  role,
  driver,
  snapshot,
  commands,
  readings = [],
  suggestedDrivers = [],
  error,
}: Diagnosis): string[] {
  const who =
    snapshot && `${snapshot.vendor} ${snapshot.model}, serial ${snapshot.serial}, firmware ${snapshot.firmware}`;
  const silence = suggestedDrivers.length > 0 ? "WRONG DRIVER" : "NO ANSWER";
  const tried = (snapshot ? commands : []).map(
    ({ command, status, detail }) =>
      `  ${(status === "rejected" ? "REJECTED" : status).padEnd(9)}  ${command}${detail ? `  (${detail})` : ""}`,
  );
  return [
    `${role} (${driver}): ${who ? `answers as ${who}` : silence}`,
    ...(error ? [`  ${error}`] : []),
    ...suggestedDrivers.map((name) => `  Its *IDN? fits \`driver: ${name}\`.`),
    ...readings.flatMap(({ reading }) => (reading ? `  ${"reads".padEnd(9)}  ${reading}` : [])),
    ...tried,
  ];
}

function methodLine({ method: name, status, options, missing }: MethodReadiness): string {
  const choices = Object.entries(options).map(([key, value]) => `${key}: ${value}`);
  const method = choices.length > 0 ? `${name} (${choices.join(", ")})` : name;
  if (status === "ready") return `  ${method}: ready`;
  if (status === "unknown")
    return `  ${method}: depends on the recipe; try \`noisewave run RECIPE --bench FILE --dry-run\``;
  const roles = new Map<string, string[]>();
  for (const { role, capability, reason } of missing) {
    const key = reason === "not offered" ? `a ${role} that offers` : `the ${role} (${reason}) for`;
    roles.set(key, [...(roles.get(key) ?? []), capability]);
  }
  return `  ${method}: needs ${[...roles].map(([who, what]) => `${who} ${what.join(", ")}`).join("; ")}`;
}

async function examine(lab: Lab, bench: string, flags: DoctorFlags): Promise<void> {
  const [trace, control] = [flags.trace ? openTrace(flags.trace) : undefined, new AbortController()];
  const forget = onInterrupt(() => control.abort(new Error("Stopped.")));
  const { simulated, instruments } = await lab
    .doctor(bench, { trace: trace?.write, signal: control.signal })
    .finally(() => {
      forget();
      trace?.close();
    });
  const catalogue = await lab.catalogue();
  const { versions, problems: warnings } = catalogue;
  const methods = await readinessOf(lab, catalogue, instruments);
  const [failed, rejected] = [instruments.filter(({ error }) => error).length, instruments.flatMap(rejectedBy).length];
  const system = { node: process.version, platform: `${process.platform} ${process.arch}` };
  const [ok, createdAt] = [failed + rejected === 0, new Date().toISOString()];
  if (!ok) process.exitCode = EXIT.failed;
  if (flags.json) return printJson({ ok, createdAt, simulated, ...system, versions, instruments, methods, warnings });

  for (const { message } of warnings) say(`warning: ${message}`);
  const sections = [
    [`noisewave ${versions["@noisewave/core"]}, Node ${system.node}, ${system.platform}, ${createdAt}`],
    ...(simulated ? [["This bench is simulated."]] : []),
    ...instruments.map(instrumentLines),
    ["Methods, with their default options:", ...methods.map(methodLine)],
    [`Instruments that failed: ${failed} of ${instruments.length}. Unconfirmed commands rejected: ${rejected}.`],
  ];
  print(sections.map((lines) => lines.join("\n")).join("\n\n"));
}

const HELP = `
It takes one reading from each, with the sources off, and moves nothing. It may change the instruments' settings.
Exit status 1: an instrument failed, or rejected a command.

To report a problem, send both files. They hold serial numbers and addresses:
  noisewave doctor --json --trace doctor.jsonl > doctor.json`;

export function doctorCommand(program: Command): void {
  const command = program
    .command("doctor")
    .description(
      "try each instrument of a bench file: what it reads, which commands it rejects, and which methods can run",
    )
    .argument("[bench]", "a bench file, or virtual (default: bench.yaml)");
  withJson(withLabOptions(command))
    .option("--bench <file|virtual>", "the same as the argument")
    .option("--trace [file]", "log all instrument traffic as JSON lines, to that file or to standard error")
    .addHelpText("after", HELP)
    .action((named: string | undefined, flags: DoctorFlags) => {
      if (named && flags.bench) throw new InputError("Name the bench once: as the argument, or with --bench.");
      return inLab(flags, (lab) => examine(lab, named ?? flags.bench ?? "bench.yaml", flags));
    });
}
