// What the page and the report both show of a sweep of conditions.
import type { ComponentChildren } from "preact";
import type { FamilyView } from "../../src/protocol.js";
import { Notice } from "../notice.js";
import { RULES, VerdictWord, Warnings } from "../results/findings.js";
import { Table } from "../results/table.js";
import { columnsOf } from "../results/values.js";
import { hertz, measured, sentence, titled } from "../words.js";

/** Each warning of any run, once. */
export function FamilyWarnings({ family: { members } }: { family: FamilyView }) {
  const [{ result }] = members;
  const all = new Map(members.flatMap((each) => each.result.warnings.map((warning) => [warning.message, warning])));
  return (
    <>
      {members.some(({ run }) => run.unsafe) && <Notice kind="error">A run did not leave the bench safe.</Notice>}
      <Warnings result={{ ...result, bias: undefined, warnings: [...all.values()] }} />
    </>
  );
}

interface Props {
  family: FamilyView;
  point: number;
  link(run: string): ComponentChildren;
}

export function FamilyTable({ family: { names, members }, point, link }: Props) {
  const [{ result: first }] = members;
  const { chief } = columnsOf(first);
  const rows = members.map(({ run, conditions, result }) => {
    const own = columnsOf(result).chief;
    const values = chief.map(({ label }) => own.find((column) => column.label === label));
    return [
      ...names.map((name) => conditions[name]),
      ...values.map((column) => (column ? measured(column, point) : "–")),
      result.verdict ? <VerdictWord outcome={result.verdict.outcome} /> : "–",
      link(run.id),
    ];
  });
  const head = [...names.map(sentence), ...chief.map(({ label, unit }) => titled(label, unit)), "Verdict", "Run"];
  return (
    <section class="panel long">
      <h2>
        At <span>{hertz(first.frequencyHz[point])}</span>
      </h2>
      <Table kind="numbers values" {...{ head, rows }} />
      <p class="faint">
        The runs share a calibration, so they differ more surely than their intervals suggest.{" "}
        {first.verdict &&
          `A verdict is over the limits' whole bands. ${RULES[first.verdict.acceptance ?? "guard-band"]}`}
      </p>
    </section>
  );
}
