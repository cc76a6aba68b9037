import { dirname, resolve } from "node:path";
import { InputError, isInputError, messageOf, readFromDisk } from "@noisewave/core";
import { decodeText } from "@noisewave/rf";
import type { Command } from "commander";
import { parse } from "yaml";
import { onInterrupt } from "../follow.js";
import { writeWhole } from "../out.js";
import { print, printJson, say } from "../terminal/output.js";
import { table } from "../terminal/table.js";
import { collect, inLab, wholeNumber, withJson } from "./shared-options.js";

interface ServeFlags {
  plugin?: string[];
  write?: string;
  portmapper?: number;
  controlPort?: number;
  json?: boolean;
}

async function readNamed(path: string): Promise<Uint8Array> {
  return readFromDisk(path).catch((error) => {
    throw isInputError(error) ? error : new InputError(`Cannot read ${path}: ${messageOf(error)}.`);
  });
}

async function virtualOptions(file: string): Promise<Record<string, unknown>> {
  const text = decodeText(await readNamed(resolve(file)), { name: file });
  let value: { virtual?: Record<string, unknown> | null };
  try {
    value = parse(text);
  } catch (error) {
    throw new InputError(`${file}: ${messageOf(error).split("\n")[0]}`);
  }
  if (value?.virtual === undefined)
    throw new InputError(`${file} has no key \`virtual\`, which holds the virtual bench's options.`);
  return value.virtual ?? {};
}

async function serve(file: string | undefined, { plugin, write, json, ...ports }: ServeFlags): Promise<void> {
  if (file && write && resolve(file) === resolve(write))
    throw new InputError(`--write would replace ${file}. Name another file.`);
  const { serveVirtualBench } = await import("@noisewave/virtual-bench");
  const options = file ? await virtualOptions(file) : {};
  const readFile = (path: string) => readNamed(resolve(dirname(file ?? "."), path));
  const { parts, simulators, problems } = await inLab({ plugin }, (lab) => lab.catalogue());
  for (const { message } of problems) say(message);
  const served = await serveVirtualBench(
    { ...options, ...ports },
    { readFile, stateDirectory: resolve(".noisewave", "served-bench"), parts, simulators },
  );
  try {
    const { addresses, benchFile } = served;
    const interrupted = new Promise<void>((stop) => onInterrupt(stop));
    if (write) await writeWhole(write, benchFile);
    if (json) printJson({ addresses, benchFile });
    else
      print(
        `${await table(
          ["Role", "Transport", "Address"],
          addresses.map(({ role, transport, address }) => [role, transport, address]),
          3,
        )}\n\nA bench file for it:\n${benchFile}`,
      );
    say("These instruments are simulated, and listen on loopback only. Ctrl-C stops them.");
    await interrupted;
  } finally {
    await served.close();
  }
}

export function benchCommand(program: Command): void {
  const bench = program.command("bench").description("the virtual bench");
  withJson(
    bench
      .command("serve")
      .description("keep the virtual bench's instruments up, for runs in other processes and for any other client"),
  )
    .argument("[bench]", "a bench file whose `virtual` key holds the options")
    .option("--plugin <name|path>", "also serve this plugin's parts and simulated instruments; repeatable", collect)
    .option("--write <file>", "write a bench file that leads runs to this bench")
    .option(
      "--portmapper <port>",
      "VXI-11's portmapper; other VISA programs look for it on 111 (default: a free port)",
      wholeNumber,
    )
    .option("--control-port <port>", "the port that rewires the bench (default: a free port)", wholeNumber)
    .action(serve);
}
