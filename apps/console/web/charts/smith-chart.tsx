import { least } from "d3-array";
import { symbol, symbolStar } from "d3-shape";
import { useId, useState } from "preact/hooks";
import { fixed, number } from "../words.js";
import { Frame, Tooltip } from "./frame.js";
import { legendOf } from "./legend.js";
import { INK, penAt } from "./pens.js";
import { impedance, noiseCircle, type Point, polar, type sourcePullAt } from "./source-pull.js";
import { useWidth, useZoom } from "./use-zoom.js";

const GRID = [0.2, 0.5, 1, 2, 5];
const ABOVE_MINIMUM_DB = [0.1, 0.5, 1, 2];
/** The largest residual's stem, in pixels. */
const STEM = 22;
const [STATE, OPTIMUM, CIRCLE] = [0, 1, 2].map(penAt);
const ink = (pen: typeof STATE) => ({ class: pen.class, color: pen.color });

const star = <path {...ink(OPTIMUM)} d={symbol(symbolStar, 80).digits(1)() ?? ""} fill="currentColor" />;
const dot = <circle {...ink(STATE)} r="4" fill="currentColor" />;
const cross = <path class="limit" color={INK.limit} d="M-4-4l8 8m0-8l-8 8" stroke="currentColor" stroke-width="2" />;
const stem = (length: number) => (
  <path {...ink(STATE)} d={`M0 0v${-length.toFixed(1)}m-3 0h6`} fill="none" stroke="currentColor" stroke-width="1.6" />
);
const ring = { ...ink(CIRCLE), fill: "none", stroke: "currentColor", "stroke-width": 1.3, "stroke-dasharray": "5 3" };

type Props = ReturnType<typeof sourcePullAt> & { title: string; simulated: boolean; printWidth?: number };

/** The source states with their residuals as stems, Γopt, and circles of constant noise figure. */
export function SmithChart({ states, fit, referenceOhm, title, simulated, printWidth }: Props) {
  const [figure, width] = useWidth(printWidth);
  const [pointer, setPointer] = useState<{ x: number; y: number }>();
  const [clip, disc] = [useId(), useId()];
  const largest = Math.max(
    0.001,
    ...states.filter(({ used }) => used).map(({ residualDb }) => Math.abs(residualDb) || 0),
  );
  const keys = [
    ...(states.length > 0 ? [{ label: "State", sample: dot }] : []),
    ...(states.some(({ used }) => !used) ? [{ label: "Left out", sample: cross }] : []),
    { label: "Γopt", sample: star },
    { label: "Noise circles (dB)", sample: <path {...ring} d="M-12 0H12" /> },
    ...(states.length > 0
      ? [{ label: `Residual, up to ${number(largest, "dB")} dB`, sample: <g transform="translate(6 6)">{stem(12)}</g> }]
      : []),
  ];
  const legend = legendOf(keys, width);
  const box = { left: 0, right: width, top: legend.bottom, bottom: legend.bottom + Math.min(width, 470) };
  const zoom = useZoom(box, 40);
  const radius = zoom.transform.k * ((box.bottom - box.top) / 2 - 26);
  const [cx, cy] = zoom.transform.apply([width / 2, (box.top + box.bottom) / 2]);
  const place = ({ re, im }: Point) => ({ x: +(cx + radius * re).toFixed(1), y: +(cy - radius * im).toFixed(1) });
  const at = (point: Point) => `translate(${place(point).x} ${place(point).y})`;
  const circle = (centre: Point, size: number) => ({
    cx: place(centre).x,
    cy: place(centre).y,
    r: +(radius * size).toFixed(1),
  });
  const rim = circle({ re: 0, im: 0 }, 1);
  const reactances = GRID.flatMap((x) => [x, -x]);
  const circles = ABOVE_MINIMUM_DB.flatMap((above) => {
    const found = fit && noiseCircle(fit, fit.nfMinDb + above);
    return found ? { ...found, nfDb: fit.nfMinDb + above } : [];
  });

  const named = [
    ...states.map((state) => ({ ...state, name: `State ${state.number}${state.used ? "" : ", left out"}` })),
    ...(fit ? [{ ...fit.gammaOpt, name: "Γopt", nfDb: fit.nfMinDb, residualDb: undefined }] : []),
  ];
  const away = (point: Point) => (pointer ? Math.hypot(place(point).x - pointer.x, place(point).y - pointer.y) : 0);
  const nearest = pointer && least(named, away);
  const hovered = nearest && away(nearest) < 28 ? nearest : undefined;

  return (
    <figure class="chart smith" ref={figure}>
      <Frame
        {...{ title, simulated, width }}
        height={box.bottom + 20}
        zoom={printWidth === undefined ? zoom : undefined}
        onArrow={(x, y) => zoom.panBy(-40 * x, -40 * y)}
        onPoint={setPointer}
      >
        {legend.element}
        <clipPath id={clip}>
          <rect y={box.top} width={width} height={box.bottom - box.top} />
        </clipPath>
        <clipPath id={disc}>
          <circle {...rim} />
        </clipPath>
        <g clip-path={`url(#${clip})`} font-size="10.5">
          <g class="frame" clip-path={`url(#${disc})`} fill="none" stroke={INK.frame} stroke-opacity="0.5">
            <path d={`M${cx - radius} ${cy}h${2 * radius}`} />
            {GRID.map((r) => (
              <circle key={r} {...circle({ re: r / (1 + r), im: 0 }, 1 / (1 + r))} />
            ))}
            {reactances.map((x) => (
              <circle key={`j${x}`} {...circle({ re: 1, im: 1 / x }, 1 / Math.abs(x))} />
            ))}
          </g>
          <circle class="frame" {...rim} fill="none" stroke={INK.frame} stroke-width="1.5" />
          <g class="faint" fill={INK.faint} text-anchor="middle" font-size="10">
            {GRID.map((r) => (
              <text key={r} {...place({ re: (r - 1) / (r + 1), im: 0 })} dx="-2" dy="11" text-anchor="end">
                {r}
              </text>
            ))}
            {reactances.map((x) => {
              const out = (1 + 15 / radius) / (x * x + 1);
              return (
                <text key={`j${x}`} {...place({ re: (x * x - 1) * out, im: 2 * x * out })} dy="3">
                  {`${x < 0 ? "−" : ""}j${Math.abs(x)}`}
                </text>
              );
            })}
          </g>
          {circles.map(({ radius: size, nfDb, ...centre }) => (
            <g key={nfDb} class="noise-circle">
              <circle {...ring} {...circle(centre, size)} />
              <text
                {...ink(CIRCLE)}
                {...place({ re: centre.re, im: centre.im - size })}
                dy="-4"
                text-anchor="middle"
                fill="currentColor"
              >
                {fixed(nfDb, 2)}
              </text>
            </g>
          ))}
          {states.map((state) => (
            <g key={state.number} class="state" transform={at(state)}>
              {state.used && Number.isFinite(state.residualDb) && stem((STEM * state.residualDb) / largest)}
              {state.used ? dot : cross}
              <text class="ink" x="7" y="4" fill={INK.text}>
                {state.number}
              </text>
            </g>
          ))}
          {fit && (
            <g class="optimum" transform={at(fit.gammaOpt)}>
              {star}
            </g>
          )}
        </g>
        <text class="faint" x="14" y={box.bottom + 10} font-size="11" fill={INK.faint}>
          {Number.isFinite(referenceOhm) && `Source reflection, referred to ${referenceOhm} Ω`}
        </text>
      </Frame>
      {hovered && (
        <Tooltip {...place(hovered)} width={width}>
          <b>{hovered.name}</b>
          {[
            ["Γ", polar(hovered)],
            ["Z", impedance(hovered, referenceOhm)],
            ["Noise figure", `${number(hovered.nfDb, "dB")} dB`],
            ...(hovered.residualDb === undefined ? [] : [["Residual", `${number(hovered.residualDb, "dB")} dB`]]),
          ].map(([name, value]) => (
            <div key={name}>
              <span>{name}</span>
              <output>{value}</output>
            </div>
          ))}
        </Tooltip>
      )}
    </figure>
  );
}
