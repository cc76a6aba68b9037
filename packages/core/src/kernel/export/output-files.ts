import { writeCsv } from "@noisewave/rf";
import type { Result } from "../contracts/result.js";
import type { RunBundle } from "../contracts/store.js";
import { resultTable, runJson } from "../results/json.js";
import { exportReadings } from "./exported-readings.js";
import { stampOf } from "./stamp.js";

const PLAIN_NAME = /^\w[\w.+-]*$/;

/** A plain CSV file has no comments: programs take its first line for the heading. */
const commentMarkOf = (name: string) => (/\.(s\d+p|ts)$/i.test(name) ? "!" : /\.ya?ml$/i.test(name) ? "#" : undefined);

/**
 * What `--out` writes besides the report, by path with forward slashes. A run that has all its readings, and not only from
 * files, has them under `readings/`. `refused` are the names of a method's files that could lead out of the folder.
 */
export function outputFiles(bundle: RunBundle & { result: Result }): {
  files: Record<string, string>;
  refused: string[];
} {
  const { run, result, readings } = bundle;
  const ofMethod = Object.entries(result.files ?? {});
  const stamped = ofMethod
    .filter(([name]) => PLAIN_NAME.test(name))
    .map(([name, text]) => {
      const mark = commentMarkOf(name);
      return [name, mark ? stampOf(run, mark) + text : text];
    });
  const raw = run.measured && readings.some(({ origin }) => origin.source !== "file") ? exportReadings(bundle) : {};
  return {
    files: {
      ...Object.fromEntries(stamped),
      "results.csv": writeCsv(resultTable(result)),
      "results.json": `${JSON.stringify(runJson(bundle))}\n`,
      ...Object.fromEntries(Object.entries(raw).map(([name, text]) => [`readings/${name}`, text])),
    },
    refused: ofMethod.map(([name]) => name).filter((name) => !PLAIN_NAME.test(name)),
  };
}
