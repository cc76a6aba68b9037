import type { Row } from "./rows.js";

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

const DETECTION = ["detector", "traceMode", "averageType"] as const;

/** Those of `settingOf`, and how the trace was detected where that stands later in the row. */
export function settingsIn(row: Row): Settings {
  const found: Settings = {};
  const fields = row.text.slice(0, 1000).split(/[;,\t|]/);
  for (let at = 1; at < fields.length; at++) {
    const later = settingOf({ ...row, text: fields.slice(at, at + 2).join(";") });
    for (const key of DETECTION) if (later?.[key]) found[key] = later[key].slice(0, 1);
  }
  return { ...found, ...settingOf(row) };
}

/** The value for a trace, counted from 0. */
export const settingFor = (values: string[] | undefined, trace: number): string | undefined =>
  values?.[trace] ?? values?.[0];
