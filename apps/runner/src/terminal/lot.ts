import type { LimitSpread, Lot, LotUnit } from "@noisewave/core";
import { counted, formatValue, heading, headlineText } from "./format.js";
import { oneLine, print, printJson } from "./output.js";
import { table } from "./table.js";

const outcomeOf = ({ verdict, status }: LotUnit): string =>
  verdict?.toUpperCase() ??
  { done: "no limits", failed: "error", stopped: "not finished", running: "running", interrupted: "interrupted" }[
    status
  ];

function spreadRow(spread: LimitSpread): string[] {
  const { side, unit, mean, standardDeviation, lowest, highest, cpk, worst } = spread;
  return [
    heading(spread),
    `${side} ${spread[side]}`,
    `${worst.length}`,
    ...[mean, standardDeviation, lowest, highest].map((value) => formatValue(value, unit)),
    Number.isFinite(cpk) ? cpk.toFixed(2) : "–",
  ];
}

function yieldLine({ units, yield: share }: Lot): string {
  if (share === null) return "No unit has a verdict, so there is no yield. A recipe's `limits` give one.";
  const count = (outcome: string) => units.filter(({ verdict }) => verdict === outcome).length;
  return `Yield: ${(100 * share).toFixed(1)} % (${count("pass")} pass, ${count("fail")} fail, ${count("inconclusive")} inconclusive)`;
}

export async function printLot(lot: Lot, json = false): Promise<void> {
  if (json) return printJson({ ...lot, limits: lot.limits.map(({ curves: _, ...spread }) => spread) });
  const rows = lot.units.map((unit) => [
    unit.serial ?? "–",
    outcomeOf(unit),
    headlineText(unit.headline),
    unit.run + (unit.repeats > 0 ? ` (try ${unit.repeats + 1})` : ""),
  ]);
  const spreads = [
    await table(
      ["Each unit's worst", "Limit", "Units", "Mean", "Std. dev.", "Lowest", "Highest", "Cpk"],
      lot.limits.map(spreadRow),
      2,
    ),
  ];
  const unmeasured = lot.unmeasured.length > 0 ? [`Listed, and not measured: ${lot.unmeasured.join(", ")}`] : [];
  const sections = [
    `Lot ${oneLine(lot.lot)}: ${counted(lot.units.length, "unit")}${lot.simulated ? ", simulated" : ""}`,
    await table(["Serial", "Verdict", "At mid-band", "Run"], rows, 4),
    ...(lot.limits.length > 0 ? spreads : []),
    [yieldLine(lot), ...unmeasured, ...lot.notes].join("\n"),
  ];
  print(sections.join("\n\n"));
}
