import type { ResultColumn } from "@noisewave/core";
import type { RunView } from "../../src/protocol.js";
import { hertz, measured, number, titled } from "../words.js";
import { withPolarOptimum } from "./polar.js";
import { Table } from "./table.js";

type Result = RunView["result"];

export const labelOf = ({ label, series }: ResultColumn): string => (series ? `${label} ${series.index}` : label);

/** The headline columns, and the others but for numbered diagnostics. */
export function columnsOf({ columns }: Result): { chief: ResultColumn[]; others: ResultColumn[] } {
  const single = Object.values(withPolarOptimum(columns))
    .filter(({ series, headline, diagnostic }) => !series || headline || !diagnostic)
    .map((column) => ({ ...column, label: labelOf(column) }));
  const headlines = single.filter(({ headline }) => headline);
  const chief = headlines.length > 0 ? headlines : single.slice(0, 4);
  return { chief, others: single.filter((column) => !chief.includes(column)) };
}

export const ValueTable = ({
  result,
  columns,
  points,
}: {
  result: Result;
  columns: ResultColumn[];
  points: number[];
}) => (
  <Table
    kind="numbers values"
    head={["Frequency", ...columns.map(({ label, unit }) => titled(label, unit))]}
    rows={points.map((p) => [hertz(result.frequencyHz[p]), ...columns.map((column) => measured(column, p))])}
  />
);

/** The headline columns at one frequency, in large figures. */
export const Readouts = ({ result, point }: { result: Result; point: number }) => (
  <dl class="readouts">
    {columnsOf(result).chief.map(({ label, unit, values, u95 }) => (
      <div key={label}>
        <dt>{label}</dt>
        <dd>
          <b>{number(values[point], unit)}</b> {unit}
          {u95 && Number.isFinite(values[point]) && <small> ± {number(u95[point], unit)}</small>}
        </dd>
      </div>
    ))}
  </dl>
);

export const intervalNote = ({ uncertainty, complete }: Result): string =>
  uncertainty
    ? `± is a 95 % interval, from ${uncertainty.trials} Monte Carlo trials. ${uncertainty.assumed ?? ""}`.trim()
    : complete
      ? "Uncertainty is off."
      : "The run is not finished, so these values have no intervals yet.";
