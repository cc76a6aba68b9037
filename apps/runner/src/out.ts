import { access, constants, mkdir, readFile, realpath, rename, rm, writeFile } from "node:fs/promises";
import { basename, join, resolve, sep } from "node:path";
import { InputError, type Lab, messageOf, outputFiles } from "@noisewave/core";
import { say } from "./terminal/output.js";

/** Called before a run, so that a bad folder is not found out after hours. */
export async function prepareFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
    await access(folder, constants.W_OK);
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code === "EEXIST" ? "a file has that name" : messageOf(error);
    throw new InputError(`--out: cannot write to the folder ${folder}: ${cause}.`);
  }
}

/** Whole or not at all. It replaces a link of that name rather than follow it. */
export async function writeWhole(path: string, text: string): Promise<void> {
  const partial = `${path}.${process.pid}.part`;
  try {
    await writeFile(partial, text, { flag: "wx" });
    await rename(partial, path);
  } catch (error) {
    await rm(partial, { force: true }).catch(() => {});
    throw new Error(`Cannot write ${path}: ${messageOf(error)}. The run is in the store, so this can be repeated.`);
  }
}

/** The renderer is loaded only when it is needed, so that the command starts quickly. */
export async function reportOf(lab: Lab, runId: string): Promise<string> {
  const { renderReport } = await import("@noisewave/console/report");
  return renderReport(lab, runId);
}

const real = (path: string): Promise<string> => realpath(path).catch(() => path);

/** An earlier run's readings must not stay among this one's. Only what their own list names is removed. */
async function removeExported(folder: string): Promise<void> {
  const list = await readFile(join(folder, "readings.json"), "utf8")
    .then(JSON.parse)
    .catch(() => undefined);
  if (list?.format !== 1 || !Array.isArray(list.readings)) return;
  const names = (list.readings as { file?: unknown }[]).flatMap(({ file }) =>
    typeof file === "string" ? basename(file) : [],
  );
  for (const name of [...names, "recipe.yaml", "readings.json"]) await rm(join(folder, name), { force: true });
}

export async function writeOutput(lab: Lab, runId: string, folder: string): Promise<void> {
  const outcome = await lab.show(runId);
  const { run, readings } = outcome;
  const { files, refused } = outputFiles(outcome);
  for (const name of refused)
    say(`warning: The method's file ${JSON.stringify(name)} is not written, since that is not a plain file name.`);
  const read = readings.flatMap(({ origin }) => Object.keys(origin.files ?? {}));
  const inputs = new Set(
    await Promise.all(
      [...new Set(read)].map((path) => real(resolve(run.recipe.directory, path.replaceAll("\\", "/")))),
    ),
  );
  const written = new Set<string>();
  const readingsFolder = resolve(folder, "readings");
  // An exported recipe that is run again has read this very folder.
  const keepsReadings =
    [...inputs].some((path) => path.startsWith(readingsFolder + sep)) ||
    resolve(run.recipe.directory) === readingsFolder;
  if (!keepsReadings) await removeExported(readingsFolder);
  for (const [name, text] of Object.entries(files)) {
    const path = join(folder, name);
    const isReading = name.startsWith("readings/");
    if (isReading && keepsReadings) continue;
    if (inputs.has(await real(resolve(path)))) {
      say(`warning: ${path} is not written, since the run read that file. Choose another folder.`);
      continue;
    }
    if (isReading) await prepareFolder(readingsFolder);
    await writeWhole(path, text);
    written.add(isReading ? "readings/" : name);
  }
  // The report comes last and may fail, since the numbers matter more. An earlier run's must not stay beside them.
  const report = join(folder, "report.html");
  try {
    await rm(report, { force: true });
    await writeWhole(report, await reportOf(lab, run.id));
    written.add("report.html");
  } catch (error) {
    say(`warning: ${report} is not written: ${messageOf(error)}`);
  }
  say(`Wrote ${[...written].join(", ")} to ${folder}.`);
}
