// A family's charts: against frequency, and against one of its conditions.
import { group } from "d3-array";
import type { FamilyView } from "../../src/protocol.js";
import { type Plot, plotsOf } from "../charts/plots.js";
import { conditionWords, hertz, sentence } from "../words.js";

const QUANTITY = /^([+-]?(?:\d+\.?\d*|\.\d+))\s*(.*)$/;

/** Numbers in one unit lie on a scale. Other values are evenly spaced, in the recipe's order. */
function axisOf(title: string, written: readonly string[]): NonNullable<Plot["across"]> {
  const matches = written.map((text) => QUANTITY.exec(text.replace("−", "-")));
  const numbers = matches.map((match) => Number(match?.[1]));
  const onScale =
    matches.every((match) => match && match[2] === matches[0]?.[2]) && new Set(numbers).size === written.length;
  const places = written.map((label, i) => ({ label, at: onScale ? numbers[i] : i })).sort((a, b) => a.at - b.at);
  return { title, positions: Float64Array.from(places, ({ at }) => at), labels: places.map(({ label }) => label) };
}

export const againstFrequency = ({ members }: FamilyView): Plot[] =>
  plotsOf(...members.map((member) => ({ ...member, name: conditionWords(member.conditions) })));

/** The same charts at one frequency. Each combination of the other conditions is a trace. */
export function againstCondition({ members }: FamilyView, name: string, point: number): Plot[] {
  const across = axisOf(sentence(name), [...new Set(members.map(({ conditions }) => conditions[name]))]);
  const atHz = members[0].result.frequencyHz[point];
  const found = members.flatMap((member) => {
    const { [name]: value, ...others } = member.conditions;
    const at = across.positions[across.labels.indexOf(value)];
    const named = { ...member, name: conditionWords(others) || undefined };
    return plotsOf(named).flatMap((plot) => plot.traces.map((trace) => ({ plot, trace, at })));
  });
  return [...group(found, ({ plot }) => `${plot.title}\n${plot.unit}`).values()].map((ofPlot) => {
    const [{ plot }] = ofPlot;
    const traces = [...group(ofPlot, ({ trace }) => trace.label).values()].map((unsorted) => {
      const points = unsorted.toSorted((a, b) => a.at - b.at);
      const [{ trace: first }] = points;
      return {
        ...first,
        frequencyHz: Float64Array.from(points, ({ at }) => at),
        values: Float64Array.from(points, ({ trace }) => trace.values[point]),
        u95: first.u95 && Float64Array.from(points, ({ trace }) => trace.u95?.[point] ?? Number.NaN),
      };
    });
    const limits = plot.limits
      .filter(({ fromHz = 0, toHz = Number.POSITIVE_INFINITY }) => atHz >= fromHz && atHz <= toHz)
      .map(({ column, min, max }) => ({ column, min, max }));
    return { ...plot, title: `${plot.title} at ${hertz(atHz)}`, traces, limits, across };
  });
}
