import { type Result, type RunOutcome, runJson } from "@noisewave/core";
import { formatHz } from "@noisewave/rf";
import { formatSeconds, heading, spread, statusWord, tagWords, withInterval } from "./format.js";
import { print, printJson, say } from "./output.js";
import { plotColumn } from "./plot.js";
import { table } from "./table.js";

const SHORT_ROWS = 9;
/** A series can have any number. */
const MOST_COLUMNS = 8;

export async function resultText({ frequencyHz, columns, uncertainty }: Result, allRows: boolean): Promise<string[]> {
  const all = Object.values(columns).filter(({ series, headline, diagnostic }) => !series || headline || !diagnostic);
  const headlines = all.filter(({ headline }) => headline);
  const shown = headlines.length > 0 ? headlines.slice(0, MOST_COLUMNS) : all.slice(0, 4);
  if (shown.length === 0) return ["No results yet."];
  const rows = spread(frequencyHz.length, allRows ? frequencyHz.length : SHORT_ROWS);
  const cells = rows.map((p) => [
    formatHz(frequencyHz[p]),
    ...shown.map(({ values, u95, unit }) => withInterval(values[p], u95?.[p], unit)),
  ]);
  const notes = [
    ...(rows.length < frequencyHz.length
      ? [`${rows.length} of ${frequencyHz.length} frequencies; --out and --json give all, with every column.`]
      : []),
    ...(headlines.length > shown.length
      ? [`${shown.length} of ${headlines.length} columns; --out and --json give all.`]
      : []),
    ...(uncertainty ? [`± is a 95 % interval, from ${uncertainty.trials} trials.`] : []),
    ...(uncertainty?.assumed ? [uncertainty.assumed] : []),
  ];
  const text = [
    await table(["Frequency", ...shown.map(heading)], cells),
    ...(notes.length > 0 ? [notes.join(" ")] : []),
  ].join("\n");
  return [text, (await plotColumn(frequencyHz, shown[0])) ?? []].flat();
}

export async function printOutcome(outcome: RunOutcome, json = false, allRows = false): Promise<void> {
  const { run, result } = outcome;
  const unsafe = (run.unsafe ?? []).map((message) => `NOT SAFE: ${message}`);
  const warnings = result.warnings
    .filter(({ code }) => code !== "not-safe")
    .map(({ message }) => `warning: ${message}`);
  if (json) {
    for (const line of [...unsafe, ...warnings]) say(line);
    return printJson(runJson(outcome));
  }
  const facts = [
    run.method,
    ...(run.status === "done"
      ? []
      : [
          `${statusWord(run)}, so ${result.awaitsIntervals ? "the values lack their intervals" : "the results are partial"}`,
        ]),
    ...(run.parent ? [`from the readings of ${run.parent}`] : []),
    ...(run.benchSeconds > 0
      ? [`${formatSeconds(run.benchSeconds)} of ${run.simulated ? "simulated " : ""}bench time`]
      : []),
    ...tagWords(run),
  ];
  const { verdict } = result;
  const sections = [
    unsafe,
    [`Run ${run.id}: ${facts.join(", ")}`, ...(run.error ? [run.error] : [])],
    ...(await resultText(result, allRows)).map((text) => [text]),
    warnings,
    verdict
      ? [
          `Verdict: ${verdict.outcome.toUpperCase()}`,
          ...[...verdict.limits.map(({ message }) => message), ...verdict.notes].map((line) => `  ${line}`),
        ]
      : [],
  ];
  print(
    sections
      .filter((lines) => lines.length > 0)
      .map((lines) => lines.join("\n"))
      .join("\n\n"),
  );
}
