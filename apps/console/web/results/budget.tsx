import type { Budget } from "@noisewave/core";
import { Prose } from "../notice.js";
import { titled } from "../words.js";
import { Table } from "./table.js";

const share = (fraction: number) => (
  <span class="share">
    <svg viewBox="0 0 100 10" preserveAspectRatio="none" aria-hidden="true">
      <rect class="track" width="100" height="10" />
      <rect width={(100 * fraction).toFixed(1)} height="10" />
    </svg>
    <span>{(100 * fraction).toFixed(0)} %</span>
  </span>
);

export function BudgetTable({ budget: { label, unit, u95, contributions, bias } }: { budget: Budget }) {
  const [most] = contributions;
  const rows = contributions.map((part) => [part.label, part.u95.toPrecision(2), share(part.share)]);
  return (
    <>
      <Table
        kind="numbers budget"
        head={["Influence", titled("Alone", unit), "Share"]}
        rows={[...rows, ["Together", u95.toPrecision(2), ""]]}
      />
      <p class="faint">
        {label}: 95 % half-widths, as an RMS over the band.{bias && " The method's bias is not among them."}
      </p>
      {most && (
        <p>
          <b>What would help most:</b> <Prose>{most.advice}</Prose>
        </p>
      )}
    </>
  );
}
