import {
  decodeText,
  formatHz,
  isInputError,
  magnitudeSquared,
  type Network,
  offset,
  parseTouchstone,
  range,
  readEnr,
  readNetwork,
  readTable,
  readTraces,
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

/** What `read` gives, or why it cannot. */
function attempt<T>(read: () => T): T | Error {
  try {
    return read();
  } catch (error) {
    if (isInputError(error)) return error;
    throw error;
  }
}

function ofNetwork(
  {
    frequencyHz,
    s,
    referenceOhm,
    noise,
    version,
    mixedModeOrder,
    warnings,
  }: Network & { version?: number; mixedModeOrder?: string[]; warnings: Warning[] },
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
      `${name}: ${version ? `Touchstone ${version}` : "a network"}, ${s.rows} ports, ${band(frequencyHz)}`,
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
  const { frequencyHz, traces, perHertz, relative, setups, warnings } = readTraces(bytes, options);
  const levels = (watts: Float64Array) => {
    if (relative) return `${extent(relative === "dB" ? watts.map(toDb) : watts, relative)}, relative`;
    return extent(watts.map(toDbm), perHertz ? "dBm/Hz" : "dBm");
  };
  return {
    lines: [
      `${options.name}: ${traces.length} trace(s), ${band(frequencyHz)}`,
      ...traces.map(({ name, watts }) => `  ${name}: ${levels(watts)}`),
    ],
    details() {
      const table = attempt(() => readTable(bytes, options));
      const columns = table instanceof Error ? undefined : table.columns;
      return { kind: "traces", frequencyHz, perHertz, relative, traces, setups, columns };
    },
    warnings,
  };
}

function ofEnr(bytes: Uint8Array, options: InspectOptions & { name: string }): Inspection {
  const { warnings, ...table } = readEnr(bytes, options);
  const { frequencyHz, enrDb } = table;
  return {
    lines: [`${options.name}: an ENR table, ${band(frequencyHz)}, ${extent(enrDb, "dB")}`],
    details: () => ({ kind: "enr", ...table }),
    warnings,
  };
}

function ofTable(bytes: Uint8Array, options: InspectOptions & { name: string }, notTraces: Error): Inspection {
  const { frequencyHz, columns, warnings } = readTable(bytes, options);
  const read = attempt(() => readNetwork(bytes, { ...options, passive: true }));
  if (!(read instanceof Error)) {
    const network = ofNetwork({ ...read.network, warnings: read.warnings }, options.name);
    return { ...network, details: () => ({ ...network.details(), kind: "table", columns }) };
  }
  const notRead = columns.some(({ name }) => /(?<![a-z])s[dcs]{0,2}[[(]?\d,?\d/i.test(name))
    ? `It cannot be read as a network: ${read.message}`
    : `It cannot be read as noise traces: ${notTraces.message}`;
  const lines = columns.map(({ name, unit = "", values }) => `  ${name}: ${extent(values, unit)}`);
  return {
    lines: [`${options.name}: a table of ${band(frequencyHz.slice().sort())}`, ...lines],
    details: () => ({ kind: "table", frequencyHz, columns }),
    warnings: [...warnings, { code: "not-traces", message: notRead }],
  };
}

const TOUCHSTONE_NAME = /\.([syzhg]\d+p|snp|ts)$/i;
const TOUCHSTONE_TEXT = /^\s*(\[Version\]\s*2|#\s*[kmg]?hz\s+[syzhg]\s)/im;

/** Tells the kind of file by its name, or else by its text. */
export function inspectFile(bytes: Uint8Array, name: string, given: InspectOptions): Inspection {
  const options = { ...given, name };
  const head = TOUCHSTONE_NAME.test(name) ? "" : decodeText(bytes, options).slice(0, 20_000);
  // An MDIF file has a Touchstone option line in each of its blocks.
  if (TOUCHSTONE_NAME.test(name) || (TOUCHSTONE_TEXT.test(head) && !/^\s*BEGIN\b/im.test(head)))
    return ofNetwork(parseTouchstone(bytes, options), name);
  if (/(\b|_)enr(\b|_|db|lin)|excess noise/i.test(`${name.replace(/.*[\\/]/, "")}\n${head}`) && !/dBm/i.test(head))
    return ofEnr(bytes, options);
  const traces = attempt(() => ofTraces(bytes, options));
  return traces instanceof Error ? ofTable(bytes, options, traces) : traces;
}
