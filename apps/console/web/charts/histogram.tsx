import type { LimitSpread } from "@noisewave/core";
import { bin, max } from "d3-array";
import { scaleLinear } from "d3-scale";
import { counted, titled } from "../words.js";
import { Frame } from "./frame.js";
import { legendOf } from "./legend.js";
import { Grid } from "./marks.js";
import { INK, penAt } from "./pens.js";
import { useWidth } from "./use-zoom.js";

const BAR = { class: penAt(0).class, color: penAt(0).color };
const BEYOND = { class: "limit", color: INK.limit };
const block = (ink: typeof BAR) => <rect {...ink} x="-6" y="-6" width="12" height="12" fill="currentColor" />;
const meanLine = (d: string) => <path class="frame" d={d} stroke={INK.frame} stroke-width="2" stroke-dasharray="5 3" />;

/** Bins of equal width, whose span holds the values and the bounds. */
export function binsOf(values: readonly number[], bounds: readonly number[]) {
  const all = Float64Array.from([...values, ...bounds]).sort();
  const margin = 0.08 * (all[all.length - 1] - all[0]) || 0.5;
  const count = Math.min(60, Math.max(24, 2 * Math.sqrt(values.length)));
  const scale = scaleLinear([all[0] - margin, all[all.length - 1] + margin], [0, 1]).nice(count);
  const domain = scale.domain() as [number, number];
  return { domain, bins: bin().domain(domain).thresholds(scale.ticks(count).slice(1, -1))(values) };
}

interface Props {
  spread: LimitSpread;
  simulated: boolean;
  printWidth?: number;
}

/** Each unit's worst value against one limit. */
export function Histogram({ spread, simulated, printWidth }: Props) {
  const { label, unit, worst, mean, side } = spread;
  const [figure, width] = useWidth(printWidth);
  const bounds = (["min", "max"] as const).flatMap((name) =>
    spread[name] === undefined ? [] : { name, at: spread[name] },
  );
  const isBeyond = (value: number) => value < (spread.min ?? value) || value > (spread.max ?? value);
  const { domain, bins } = binsOf(
    worst.map(({ value }) => value),
    bounds.map(({ at }) => at),
  );
  const legend = legendOf(
    [
      { label: "Within", sample: block(BAR) },
      { label: "Beyond the limit", sample: block(BEYOND) },
      { label: "Mean", sample: meanLine("M-12 0H12") },
    ],
    width,
  );
  const box = { left: 58, right: width - 20, top: legend.bottom, bottom: legend.bottom + 189 };
  const x = scaleLinear(domain, [box.left, box.right]);
  // Up to 5 at least, so that the ticks are whole numbers.
  const y = scaleLinear([0, Math.max(5, 1.2 * (max(bins, ({ length }) => length) ?? 0))], [box.bottom, box.top]);
  const count = Math.max(2, (box.right - box.left) / 90);
  const axis = {
    title: titled(`${label}, each unit's ${side === "max" ? "highest" : "lowest"}`, unit),
    ticks: x.ticks(count).map((value) => ({ at: x(value), text: x.tickFormat(count)(value) })),
  };
  const bar = (ink: typeof BAR, { x0 = 0, x1 = 0 }: { x0?: number; x1?: number }, from: number, to: number) =>
    to > from && (
      <rect
        {...ink}
        x={(x(x0) + 0.5).toFixed(1)}
        width={Math.max(1, x(x1) - x(x0) - 1).toFixed(1)}
        y={Math.min(y(to), y(from) - 2).toFixed(1)}
        height={Math.max(2, y(from) - y(to)).toFixed(1)}
        fill="currentColor"
      >
        <title>{`${counted(to - from, "unit")} from ${x0} to ${x1} ${unit}`}</title>
      </rect>
    );
  return (
    <figure class="chart histogram" ref={figure}>
      <Frame title={`Histogram of ${counted(worst.length, "unit")}`} {...{ simulated, width }} height={box.bottom + 42}>
        {legend.element}
        <Grid {...{ axis, y, box }} />
        {bins.map((each) => {
          const within = each.filter((value) => !isBeyond(value)).length;
          return [bar(BAR, each, 0, within), bar(BEYOND, each, within, each.length)];
        })}
        {Number.isFinite(mean) && meanLine(`M${x(mean).toFixed(1)} ${box.top}V${box.bottom}`)}
        {bounds.map(({ name, at }) => {
          const onLeft = x(at) > (box.left + box.right) / 2;
          return (
            <g key={name} {...BEYOND} transform={`translate(${x(at).toFixed(1)} ${box.top})`}>
              <path d={`M0 0V${box.bottom - box.top}`} stroke="currentColor" stroke-width="1.6" />
              <text
                x={onLeft ? -5 : 5}
                y={name === "max" ? 14 : 28}
                text-anchor={onLeft ? "end" : "start"}
                font-size="11"
                fill="currentColor"
              >
                {`${name} ${at} ${unit}`}
              </text>
            </g>
          );
        })}
      </Frame>
    </figure>
  );
}
