import { curveBumpX, line } from "d3-shape";
import type { WiringView } from "../../src/protocol.js";
import { sentence } from "../words.js";
import { footerHeight, labelWidth, layoutOf, SIZE } from "./layout.js";

/** By a part's kind, about the origin. */
const SYMBOLS = new Map(
  Object.entries({
    amplifier: "M-15-17L17 0-15 17Z",
    load: "M-19 0h6l3-7 5 14 5-14 5 14 5-14 3 7h6",
    hybrid: "M-16-12h6l20 24h6M-16 12h6l20-24h6",
    tuner: "M-18-6h36v12h-36ZM-12 15L12-15m-7 2l7-2 0 7",
    source: "M-14 0a14 14 0 1 0 28 0a14 14 0 1 0-28 0M-9 1l3-6 3 10 3-12 3 11 3-7 3 3",
    instrument: "M-17-12h34v24h-34ZM-12 6h5l4-13 4 13 3-5 3 5h5",
  }),
);

const KEYS = { new: "Connect", kept: "Leave", removed: "Take off" };
/** On a wide screen the diagram grows by this much at most. */
const LARGEST = 1.35;

const curve = line<{ x: number; y: number }>(
  ({ x }) => x,
  ({ y }) => y,
).curve(curveBumpX);

export function WiringDiagram({ wiring }: { wiring: WiringView }) {
  const { width, height, boxes, cables, pointOf } = layoutOf(wiring);
  const changed = new Set<string>(wiring.links.flatMap(({ ends, change }) => (change === "new" ? ends : [])));
  const keys = Object.entries(KEYS).filter(([kind]) => cables.some(({ change }) => change === kind));
  return (
    <figure class="wiring">
      <svg viewBox={`0 0 ${width} ${height}`} width={width * LARGEST} role="img" aria-label="Wiring diagram">
        {cables.map(({ change, points }, i) => (
          <g key={i}>
            {change === "new" && <path class="halo" d={curve(points) ?? ""} />}
            <path class={`cable ${change}`} d={curve(points) ?? ""} />
          </g>
        ))}
        {boxes.map(({ box, x, y, width, height }, i) => {
          const centre = x + (width + labelWidth(box, "left") - labelWidth(box, "right")) / 2;
          const footer = y + height - footerHeight(box);
          return (
            <g key={i} class={`part ${box.part?.kind === "amplifier" ? "device" : ""}`}>
              <rect {...{ x, y, width, height }} rx="7" />
              <path class="rule" d={`M${x} ${y + SIZE.title}h${width}`} />
              <text class="name" x={x + width / 2} y={y + 20}>
                {sentence(box.part?.label ?? "")}
              </text>
              <path
                class="symbol"
                d={SYMBOLS.get(box.part?.kind ?? "")}
                transform={`translate(${centre} ${(y + SIZE.title + footer) / 2})`}
              />
              {box.accessories.map((label, row) => (
                <g key={label} class="accessory" transform={`translate(${x} ${footer + row * SIZE.accessory})`}>
                  <path class="rule" d={`M0 0h${width}`} />
                  <text x={width / 2} y="15.5">
                    {sentence(label)}
                  </text>
                </g>
              ))}
              {box.ports.map((port) => {
                const [at, left] = [pointOf(port), port.side === "left"];
                return (
                  <g key={port.terminal} class={changed.has(port.terminal) ? "port new" : "port"}>
                    <circle cx={at.x} cy={at.y} r="6" />
                    <text x={at.x + (left ? 12 : -12)} y={at.y + 4.5} text-anchor={left ? "start" : "end"}>
                      {port.label}
                    </text>
                  </g>
                );
              })}
            </g>
          );
        })}
      </svg>
      <figcaption>
        {keys.map(([kind, label]) => (
          <span key={kind}>
            <svg width="34" height="10" aria-hidden="true">
              <path class={`key ${kind}`} d="M3 5H31" />
            </svg>
            {label}
          </span>
        ))}
      </figcaption>
    </figure>
  );
}
