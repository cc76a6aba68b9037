import type { LotUnit, ResultSummary } from "@noisewave/core";
import type { ComponentChildren } from "preact";
import type { LotView } from "../../src/protocol.js";
import { VerdictWord } from "../results/findings.js";
import { Table } from "../results/table.js";
import { hertz, number, withUnit } from "../words.js";
import { limitName, unitName } from "./lot-figures.js";

const WITHOUT_VERDICT = {
  done: "No limits",
  failed: "Error",
  stopped: "Not finished",
  running: "In progress",
  interrupted: "Interrupted",
};

export const Headline = ({ headline }: Pick<ResultSummary, "headline">) =>
  headline ? (
    <span class="headline" title={`${headline.label} at ${hertz(headline.frequencyHz)}`}>
      {headline.u95 === undefined
        ? withUnit(headline.value, headline.unit)
        : `${number(headline.value, headline.unit)} ± ${withUnit(headline.u95, headline.unit)}`}
    </span>
  ) : null;

interface Props {
  lot: LotView;
  units: readonly LotUnit[];
  /** The last cell of a row. */
  last(unit: LotUnit): ComponentChildren;
}

export function UnitTable({ lot: { limits }, units, last }: Props) {
  const worst = limits.map((spread) => new Map(spread.worst.map((each) => [unitName(each), each.value])));
  const chief = units.find(({ headline }) => headline)?.headline;
  const rows = units.map((unit) => [
    <>
      {unit.serial ?? "–"} {unit.repeats > 0 && <span class="faint">(try {unit.repeats + 1})</span>}
    </>,
    unit.verdict ? <VerdictWord outcome={unit.verdict} /> : WITHOUT_VERDICT[unit.status],
    <Headline key="headline" headline={unit.headline} />,
    ...limits.map((spread, i) => number(worst[i].get(unitName(unit)) ?? Number.NaN, spread.unit)),
    last(unit),
  ]);
  const head = ["Serial", "Verdict", `${chief?.label ?? "Value"} at mid-band`];
  const extremes = limits.map((spread) => `${limitName(spread)}, ${spread.side === "max" ? "highest" : "lowest"}`);
  return <Table kind="numbers units" head={[...head, ...extremes, "Run"]} rows={rows} />;
}
