import {
  decodeText,
  formatHz,
  isInputError,
  magnitudeSquared,
  offset,
  parseTouchstone,
  range,
  readEnr,
  readTable,
  readTraces,
  type TouchstoneFile,
  toDb,
  toDbm,
  type Warning,
} from "@noisewave/rf";

export interface InspectOptions {
  unit?: string;
  frequencyUnit?: string;
  decimal?: "." | ",";
  encoding?: string;
}

export interface Inspection {
  lines: string[];
  /** For `--json`. */
  details(): Record<string, unknown>;
  warnings: Warning[];
}

const band = (hertz: Float64Array): string =>
  `${hertz.length} points from ${formatHz(hertz[0])} to ${formatHz(hertz[hertz.length - 1])}`;

function extent(values: Float64Array, unit: string): string {
  const known = values.filter(Number.isFinite).sort();
  return known.length > 0
    ? `${Number(known[0].toPrecision(5))} to ${Number(known[known.length - 1].toPrecision(5))} ${unit}`.trim()
    : "no values";
}

const MOST_PORTS_SHOWN = 8;

function ofTouchstone(
  { frequencyHz, s, referenceOhm, noise, version, mixedModeOrder, warnings }: TouchstoneFile,
  name: string,
): Inspection {
  const [ports, middle] = [range(0, s.rows), Math.floor(s.points / 2)];
  const row = (r: number) =>
    ports
      .map((c) =>
        toDb(magnitudeSquared(s, r, c)[middle])
          .toFixed(2)
          .padStart(10),
      )
      .join("");
  const element = (p: number, r: number, c: number) => [s.data[offset(s, p, r, c)], s.data[offset(s, p, r, c) + 1]];
  return {
    lines: [
      `${name}: Touchstone ${version}, ${s.rows} ports, ${band(frequencyHz)}`,
      `Reference: ${referenceOhm.join(", ")} Ω`,
      ...(mixedModeOrder ? [`Mixed-mode order: ${mixedModeOrder.join(" ")}`] : []),
      ...(noise ? [`Noise parameters: ${band(noise.frequencyHz)}, NFmin ${extent(noise.fMin.map(toDb), "dB")}`] : []),
      ...(s.rows <= MOST_PORTS_SHOWN
        ? [`|S| in dB at ${formatHz(frequencyHz[middle])}, a row for each receiving port:`, ...ports.map(row)]
        : []),
    ],
    details: () => ({
      kind: "touchstone",
      version,
      ports: s.rows,
      frequencyHz,
      referenceOhm,
      mixedModeOrder,
      s: range(0, s.points).map((p) => ports.map((r) => ports.map((c) => element(p, r, c)))),
      noise: noise && {
        frequencyHz: noise.frequencyHz,
        nfMinDb: noise.fMin.map(toDb),
        rnOhm: noise.rnOhm,
        gammaOptRe: noise.gammaOptRe,
        gammaOptIm: noise.gammaOptIm,
      },
    }),
    warnings,
  };
}

function ofTraces(bytes: Uint8Array, options: InspectOptions & { name: string }): Inspection {
  const { frequencyHz, traces, perHertz, warnings } = readTraces(bytes, options);
  const lines = traces.map(({ name, watts }) => `  ${name}: ${extent(watts.map(toDbm), perHertz ? "dBm/Hz" : "dBm")}`);
  return {
    lines: [`${options.name}: ${traces.length} trace(s), ${band(frequencyHz)}`, ...lines],
    details: () => ({ kind: "traces", frequencyHz, perHertz, traces }),
    warnings,
  };
}

function ofEnr(bytes: Uint8Array, options: InspectOptions & { name: string }): Inspection {
  const { frequencyHz, enrDb, warnings } = readEnr(bytes, options);
  return {
    lines: [`${options.name}: an ENR table, ${band(frequencyHz)}, ${extent(enrDb, "dB")}`],
    details: () => ({ kind: "enr", frequencyHz, enrDb }),
    warnings,
  };
}

function ofTable(bytes: Uint8Array, options: InspectOptions & { name: string }, notTraces: Error): Inspection {
  const { frequencyHz, columns, warnings } = readTable(bytes, options);
  const lines = columns.map(({ name, unit = "", values }) => `  ${name}: ${extent(values, unit)}`);
  return {
    lines: [`${options.name}: a table of ${band(frequencyHz.slice().sort())}`, ...lines],
    details: () => ({ kind: "table", frequencyHz, columns }),
    warnings: [...warnings, { code: "not-traces", message: `It cannot be read as noise traces: ${notTraces.message}` }],
  };
}

const TOUCHSTONE_NAME = /\.([syzhg]\d+p|snp|ts)$/i;
const TOUCHSTONE_TEXT = /^\s*(\[Version\]\s*2|#\s*[kmg]?hz\s+[syzhg]\s)/im;

/** Tells the kind of file by its name, or else by its text. */
export function inspectFile(bytes: Uint8Array, name: string, given: InspectOptions): Inspection {
  const options = { ...given, name };
  const head = TOUCHSTONE_NAME.test(name) ? "" : decodeText(bytes, options).slice(0, 20_000);
  if (TOUCHSTONE_NAME.test(name) || TOUCHSTONE_TEXT.test(head))
    return ofTouchstone(parseTouchstone(bytes, options), name);
  if (/(\b|_)enr(\b|_)/i.test(`${name.replace(/.*[\\/]/, "")}\n${head}`) && !/dBm/i.test(head))
    return ofEnr(bytes, options);
  try {
    return ofTraces(bytes, options);
  } catch (error) {
    if (!isInputError(error)) throw error;
    return ofTable(bytes, options, error);
  }
}
