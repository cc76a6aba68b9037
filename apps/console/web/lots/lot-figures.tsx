// What the page and the report both show of a lot.
import type { LimitSpread, LotUnit } from "@noisewave/core";
import type { LotView } from "../../src/protocol.js";
import { Histogram } from "../charts/histogram.js";
import type { Plot } from "../charts/plots.js";
import { SweepChart } from "../charts/sweep-chart.js";
import { Notice } from "../notice.js";
import { RULES } from "../results/findings.js";
import { Table } from "../results/table.js";
import { conditionWords, counted, fixed, hertz, number, titled } from "../words.js";

/** Up to this many units each get a pen of their own. Of more, only those that do not pass do. */
const MOST_PENS = 8;
const FEW_UNITS = 30;

export const unitName = ({ serial, run }: Pick<LotUnit, "serial" | "run">): string => serial ?? run;

function overlayOf({ label, unit, curves, ...limit }: LimitSpread, { units, simulated }: LotView): Plot {
  const passing = new Set(units.filter(({ verdict }) => verdict === "pass").map(unitName));
  const names = [...new Set(curves.map(unitName))];
  const others = names.filter((name) => !passing.has(name));
  function familyOf(name: string): string {
    if (names.length <= MOST_PENS) return name;
    return passing.has(name) ? "Pass" : others.length < MOST_PENS ? name : "Not passed";
  }
  const traces = curves.map((curve) => ({
    ...curve,
    label: `${unitName(curve)} ${conditionWords(curve.conditions)}`.trim(),
    family: familyOf(unitName(curve)),
  }));
  // The first pen goes to the passing units, and the values under the pointer begin with the others.
  const first = traces.findIndex(({ family }) => family === "Pass");
  const rank = (i: number) => (i === first ? 0 : traces[i].family === "Pass" ? 2 : 1);
  const ordered = [...traces.keys()].sort((a, b) => rank(a) - rank(b)).map((i) => traces[i]);
  return { title: label, unit, traces: ordered, limits: [limit], simulated };
}

function boundWords({ min, max, fromHz, toHz }: LimitSpread): string {
  const bounds = [min !== undefined && `min ${min}`, max !== undefined && `max ${max}`].filter(Boolean).join(", ");
  return bounds + (fromHz ? ` from ${hertz(fromHz)}` : "") + (toHz ? ` up to ${hertz(toHz)}` : "");
}

export const limitName = ({ column, label, unit }: LimitSpread): string =>
  titled(column.endsWith("U95") ? `${label}, 95 % half-width` : label, unit);

export function Yield({ lot }: { lot: LotView }) {
  const { units, unmeasured, acceptance, notes } = lot;
  const count = (outcome: string) => units.filter(({ verdict }) => verdict === outcome).length;
  const figures = [
    ["Yield", lot.yield === null ? "–" : `${(100 * lot.yield).toFixed(1)} %`],
    ["Units", units.length],
    ["Pass", count("pass")],
    ["Fail", count("fail")],
    ["Inconclusive", count("inconclusive")],
  ];
  return (
    <>
      <section class="panel" aria-label="Yield">
        <dl class="readouts">
          {figures.map(([name, value]) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>
                <b>{value}</b>
              </dd>
            </div>
          ))}
        </dl>
        <p class="faint">
          {acceptance.map((rule) => RULES[rule]).join(" ") || "No unit has a verdict. A recipe's limits give one."}
        </p>
      </section>
      {acceptance.length > 1 && <Notice kind="warning">The units were judged by different rules.</Notice>}
      {notes.map((note) => (
        <Notice key={note} kind="warning">
          {note}
        </Notice>
      ))}
      {unmeasured.length > 0 && (
        <Notice kind="note">
          Listed, and not measured: {unmeasured.slice(0, 20).join(", ")}
          {unmeasured.length > 20 && ` and ${unmeasured.length - 20} more`}.
        </Notice>
      )}
    </>
  );
}

export function Spreads({ lot, printWidth }: { lot: LotView; printWidth?: number }) {
  const { limits, simulated } = lot;
  if (limits.length === 0) return null;
  const rows = limits.map((spread) => [
    limitName(spread),
    boundWords(spread),
    spread.worst.length,
    ...[spread.mean, spread.standardDeviation, spread.lowest, spread.highest].map((x) => number(x, spread.unit)),
    Number.isFinite(spread.cpk) ? fixed(spread.cpk, 2) : "–",
  ]);
  const thinned = limits.find(({ curves, allCurves }) => curves.length < allCurves);
  return (
    <>
      <section class="panel">
        <h2>Spread</h2>
        <Table
          kind="numbers spread"
          head={["Each unit's worst", "Limit", "Units", "Mean", "Std. dev.", "Lowest", "Highest", "Cpk"]}
          rows={rows}
        />
        <p class="faint">
          The spread includes the measurement's scatter, but not the calibration's error, which moves all units alike.
          {limits.some(({ worst }) => worst.length < FEW_UNITS) && ` Cpk means little under about ${FEW_UNITS} units.`}
          {thinned &&
            ` An overlay shows ${thinned.curves.length} of ${counted(thinned.allCurves, "curve")}: the worst units', and others evenly spread down to the best.`}
        </p>
      </section>
      <div class="charts">
        {limits.map((spread, i) => [
          spread.curves.length > 0 && <SweepChart key={i} plot={overlayOf(spread, lot)} printWidth={printWidth} />,
          <Histogram key={`histogram ${i}`} {...{ spread, simulated, printWidth }} />,
        ])}
      </div>
    </>
  );
}
