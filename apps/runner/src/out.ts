import { access, constants, mkdir, realpath, rename, rm, writeFile } from "node:fs/promises";
import { join, resolve } from "node:path";
import { InputError, type Lab, messageOf, resultTable, runJson } from "@noisewave/core";
import { writeCsv } from "@noisewave/rf";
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

const PLAIN_NAME = /^\w[\w.+-]*$/;
const real = (path: string): Promise<string> => realpath(path).catch(() => path);

export async function writeOutput(lab: Lab, runId: string, folder: string): Promise<void> {
  const outcome = await lab.show(runId);
  const { run, result, readings } = outcome;
  const files: Record<string, string> = {
    ...result.files,
    "results.csv": writeCsv(resultTable(result)),
    "results.json": `${JSON.stringify(runJson(outcome))}\n`,
  };
  const read = readings.flatMap(({ origin }) => Object.keys(origin.files ?? {}));
  const inputs = new Set(
    await Promise.all(
      [...new Set(read)].map((path) => real(resolve(run.recipe.directory, path.replaceAll("\\", "/")))),
    ),
  );
  const written: string[] = [];
  for (const [name, text] of Object.entries(files)) {
    const path = join(folder, name);
    if (!PLAIN_NAME.test(name))
      say(`warning: The method's file ${JSON.stringify(name)} is not written, since that is not a plain file name.`);
    else if (inputs.has(await real(resolve(path))))
      say(`warning: ${path} is not written, since the run read that file. Choose another folder.`);
    else written.push(await writeWhole(path, text).then(() => name));
  }
  // The report comes last and may fail, since the numbers matter more. An earlier run's must not stay beside them.
  const report = join(folder, "report.html");
  try {
    await rm(report, { force: true });
    await writeWhole(report, await reportOf(lab, run.id));
    written.push("report.html");
  } catch (error) {
    say(`warning: ${report} is not written: ${messageOf(error)}`);
  }
  say(`Wrote ${written.join(", ")} to ${folder}.`);
}
