import { type Family, InputError, type ResultColumn, runJson, suggest } from "@noisewave/core";
import { formatHz } from "@noisewave/rf";
import { heading, spread, withInterval } from "./format.js";
import { oneLine, print, printJson, say } from "./output.js";
import { plotAgainst } from "./plot.js";
import { table } from "./table.js";

export interface FamilyFlags {
  json?: boolean;
  column?: string;
  /** In hertz. */
  at?: number;
}

const FREQUENCIES = 3;

/** Against the one condition that varies, if its values are numbers in one unit. */
function plotOf(
  { names, members }: Family,
  columns: ResultColumn[],
  point: number,
): Promise<string | undefined> | undefined {
  const written = members.map(({ conditions }) =>
    /^([+-]?[\d.]+)\s*(.*)$/.exec(conditions[names[0]].replace("−", "-")),
  );
  const unit = written[0]?.[2];
  if (names.length > 1 || !written.every((match) => match && match[2] === unit)) return undefined;
  const column = {
    ...columns[0],
    label: `${columns[0].label} at ${formatHz(members[0].result.frequencyHz[point])} against ${names[0]}`,
    values: Float64Array.from(columns, ({ values }) => values[point]),
    u95: Float64Array.from(columns, ({ u95 }) => u95?.[point] ?? 0),
  };
  return plotAgainst(
    Float64Array.from(written, (match) => Number(match?.[1])),
    column,
    (x) => `${Number(x.toPrecision(4))} ${unit}`,
  );
}

export async function printFamily(family: Family, flags: FamilyFlags): Promise<void> {
  const { names, members } = family;
  if (flags.json)
    return printJson({
      conditions: names,
      runs: members.map((each) => ({ conditions: each.conditions, ...runJson(each) })),
    });
  if (members.length === 0) return print("No run of this sweep is finished.");
  const [{ run, result: first }] = members;
  const name = flags.column ?? run.summary?.headline?.column ?? Object.keys(first.columns)[0];
  if (!members.every(({ result }) => name in result.columns))
    throw new InputError(`The runs have no column "${name}". ${suggest(name, Object.keys(first.columns))}`);
  const { frequencyHz } = first;
  const { at = frequencyHz[(frequencyHz.length - 1) >> 1] } = flags;
  const nearest = frequencyHz.reduce(
    (best, hertz, p) => (Math.abs(hertz - at) < Math.abs(frequencyHz[best] - at) ? p : best),
    0,
  );
  const points = flags.at === undefined ? spread(frequencyHz.length, FREQUENCIES) : [nearest];
  const columns = members.map(({ result }) => result.columns[name]);
  const rows = members.map(({ run, conditions, result }, i) => [
    ...names.map((each) => conditions[each]),
    ...points.map((p) => withInterval(columns[i].values[p], columns[i].u95?.[p], columns[i].unit)),
    result.verdict?.outcome.toUpperCase() ?? "",
    run.id,
  ]);
  const head = [...names.map(oneLine), ...points.map((p) => formatHz(frequencyHz[p])), "Verdict", "Run"];
  const sections = [
    `${heading(columns[0])}${run.simulated ? ", simulated" : ""}\n${await table(head, rows, names.length)}`,
    (await plotOf(family, columns, nearest)) ?? [],
    "The runs share a calibration, so they differ more surely than their intervals suggest.",
  ];
  for (const message of new Set(members.flatMap(({ result }) => result.warnings.map((each) => each.message))))
    say(`warning: ${message}`);
  print(sections.flat().join("\n\n"));
}
