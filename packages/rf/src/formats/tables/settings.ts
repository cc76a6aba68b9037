import type { Row } from "./rows.js";
import { frequencyExponent } from "./units.js";

const KEYS = {
  xUnit: "x[- ]?(?:axis )?units?|freq(?:uency)? units?",
  yUnit: "y[- ]?(?:axis )?units?|(?:data|amplitude|power|level) units?|trace data:\\(unit|units?",
  points: "values|number of points|num points",
  detector: "(?:trace )?det(?:ector|ection)(?: type| mode)?",
  traceMode: "trace (?:mode|type)",
  averageType: "(?:average|averaging|avg)[ /]?(?:vbw )?(?:type|mode)|averaging",
  traceNames: "trace name",
  trace: "trace(?=[ ;,\\t|]+\\d+[\\s:;,|]*$)",
  frames: "frames",
  filter: "(?:rbw|res(?:olution)? (?:bw|bandwidth)|ifbw|if (?:bw|bandwidth))(?=[\\s:=;,|]+\\d)",
};

/** The lines of an analyzer's header that matter. A setting has one value, or one a trace. */
export type Settings = Partial<Record<keyof typeof KEYS, string[]>>;

const PATTERNS = Object.entries(KEYS).map(
  ([key, pattern]) => [key, new RegExp(`^(?:${pattern})(?:\\s*[:=;,\\t|]+|\\s)(.*)`, "i")] as const,
);

export function settingOf(row: Row): Settings | undefined {
  const text = row.text.slice(0, 1000).replaceAll('"', "").trim();
  for (const [key, pattern] of PATTERNS) {
    const values = pattern.exec(text)?.[1].split(/[;,\t|]/);
    if (!values) continue;
    const tidy = values.map((value) => value.trim().replace(/^([^(]*)\)$|:$/, "$1"));
    return { [key]: tidy.filter((value) => value !== "") };
  }
  return undefined;
}

/** The value for a trace, counted from 0. */
export const settingFor = (values: string[] | undefined, trace: number): string | undefined =>
  values?.[trace] ?? values?.[0];

/** The resolution or IF bandwidth that the header states, as in `RBW;1000000.000000;Hz`, `RBW,3000000` or `RBW: 1 MHz`. */
export function filterHz({ filter = [] }: Settings): number | undefined {
  // A decimal comma splits the number in two.
  const [, digits, unit] =
    /^(\d[\d.]*(?:e[+-]?\d+)?) ?([a-z]*)$/i.exec(filter.join(" ").replace(/^(\d+) (\d+)(?= [a-z]|[a-z])/i, "$1.$2")) ??
    [];
  return Number(digits) * 10 ** (unit === "" ? 0 : (frequencyExponent(unit) ?? Number.NaN)) || undefined;
}
