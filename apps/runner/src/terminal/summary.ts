import { type Result, type RunOutcome, runJson } from "@noisewave/core";
import { formatHz } from "@noisewave/rf";
import { formatSeconds, heading, spread, withInterval } from "./format.js";
import { print, printJson, say } from "./output.js";
import { plotColumn } from "./plot.js";
import { table } from "./table.js";

const SHORT_ROWS = 9;

async function resultText({ frequencyHz, columns, uncertainty }: Result, allRows: boolean): Promise<string[]> {
  const all = Object.values(columns).filter(({ series }) => !series);
  const headlines = all.filter(({ headline }) => headline);
  const shown = headlines.length > 0 ? headlines : all.slice(0, 4);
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
    ...(uncertainty ? [`± is a 95 % interval, from ${uncertainty.trials} trials.`] : []),
  ];
  const text = [
    await table(["Frequency", ...shown.map(heading)], cells),
    ...(notes.length > 0 ? [notes.join(" ")] : []),
  ].join("\n");
  return [text, (await plotColumn(frequencyHz, shown[0])) ?? []].flat();
}

export async function printOutcome(outcome: RunOutcome, json = false, allRows = false): Promise<void> {
  const { run, result } = outcome;
  const warnings = result.warnings.map(({ message }) => `warning: ${message}`);
  if (json) {
    for (const warning of warnings) say(warning);
    return printJson(runJson(outcome));
  }
  const facts = [
    run.method,
    ...(run.status === "done" ? [] : [`${run.status}, so the results are partial`]),
    ...(run.parent ? [`from the readings of ${run.parent}`] : []),
    ...(run.benchSeconds > 0
      ? [`${formatSeconds(run.benchSeconds)} of ${run.simulated ? "simulated " : ""}bench time`]
      : []),
    ...Object.entries(run.tags).map(([key, tag]) => `${key}=${tag}`),
  ];
  const { verdict } = result;
  const sections = [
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
