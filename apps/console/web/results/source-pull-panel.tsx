import type { ComponentChildren } from "preact";
import type { RunView } from "../../src/protocol.js";
import { SmithChart } from "../charts/smith-chart.js";
import { impedance, polar, sourcePullAt } from "../charts/source-pull.js";
import { hertz, measured, number } from "../words.js";
import { Table } from "./table.js";

interface Props {
  view: RunView;
  point: number;
  printWidth?: number;
  /** The frequency slider. */
  children?: ComponentChildren;
}

/** The Smith chart at one frequency, and the same in figures. */
export function SourcePullPanel({ view: { run, result }, point, printWidth, children }: Props) {
  const pull = sourcePullAt(result.columns, point);
  const { fit, states, referenceOhm } = pull;
  const frequency = hertz(result.frequencyHz[point]);
  const of = (name: string) => (result.columns[name] ? measured(result.columns[name], point) : "–");
  const parameters = fit && [
    ["NFmin", `${of("nfMinDb")} dB`],
    ["Rn", `${of("rnOhm")} Ω`],
    ["Γopt", result.columns.gammaOptMag?.u95 ? `${of("gammaOptMag")} ∠ ${of("gammaOptDeg")}°` : polar(fit.gammaOpt)],
    ["Zopt", impedance(fit.gammaOpt, referenceOhm)],
  ];
  const rows = states.map((state) => [
    `${state.number}${state.used ? "" : " (left out)"}`,
    polar(state),
    number(state.nfDb, "dB"),
    number(state.residualDb, "dB"),
  ]);
  return (
    <div class="source-pull">
      <SmithChart
        {...pull}
        title={`${"stateGammaRe1" in result.columns ? "Source states" : "Noise circles"} at ${frequency}`}
        simulated={run.simulated}
        printWidth={printWidth}
      />
      <section class="panel" aria-label="Source states">
        {children}
        {parameters ? (
          <dl class="facts">
            {parameters.map(([name, value]) => (
              <div key={name}>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </div>
            ))}
          </dl>
        ) : (
          <p class="faint">
            There are no noise parameters at {frequency}
            {!result.complete && " yet"}.
          </p>
        )}
        {rows.length > 0 && (
          <Table kind="numbers states" head={["State", "Γ", "NF (dB)", "Residual (dB)"]} rows={rows} />
        )}
      </section>
    </div>
  );
}
