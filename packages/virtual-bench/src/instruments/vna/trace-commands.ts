import { toDb, toDbm, Z0 } from "@noisewave/rf";
import { DEGREE } from "../../physics/complex.js";
import { type Call, type Command, setting } from "../../scpi/commands.js";
import { formatData } from "../../scpi/data-format.js";
import { ScpiError } from "../../scpi/errors.js";
import { integer, keyword, quoted } from "../../scpi/values.js";
import type { Channel, Trace } from "./channel.js";
import { ofChannel } from "./holders.js";
import type { VnaModel } from "./models.js";
import { parseParameter } from "./parameters.js";
import type { Vna } from "./vna.js";

const MOST_TRACES = 64;
const PARAMETER = "CALCulate#:PARameter";

const sameName = (name: string) => (trace: Trace) => trace.name.toUpperCase() === name.toUpperCase();

function named(channel: Channel, written: string | undefined): Trace {
  const trace = channel.traces.find(sameName(quoted.parse(written)));
  if (!trace) throw new ScpiError(-224, `the trace ${written} does not exist`);
  return trace;
}

function selected(vna: Vna, suffixes: readonly number[]): Trace {
  const trace = ofChannel(vna, suffixes).selected;
  if (!trace) throw new ScpiError(-221, "no trace is selected");
  return trace;
}

/** Names are unique in the whole instrument: a new trace replaces its namesake. */
function define(vna: Vna, channel: Channel, name: string, written: string): Trace {
  const trace = { name, parameter: parseParameter(written, vna.model), format: "MLOG" };
  if (trace.parameter.kind === "meter") vna.meter();
  if (!/^[A-Z_][\w[\]]{0,63}$/i.test(name)) throw new ScpiError(-224, `${name} is not a trace name`);
  for (const other of vna.channels.values()) other.remove(other.traces.filter(sameName(name)));
  if (channel.traces.length >= MOST_TRACES) throw new ScpiError(-200, "too many traces");
  channel.traces.push(trace);
  channel.selected = trace;
  return trace;
}

/** As displayed: waves are in dBm. */
function displayed({ parameter, format }: Trace, data: Float64Array): Float64Array {
  return Float64Array.from({ length: data.length / 2 }, (_, p) => {
    const [re, im] = [data[2 * p], data[2 * p + 1]];
    const squared = re * re + im * im;
    if (format === "MLOG") return parameter.kind === "s" ? toDb(squared) : toDbm(squared / Z0);
    if (format === "PHAS") return Math.atan2(im, re) / DEGREE;
    return format === "MLIN" ? Math.sqrt(squared) : format === "REAL" ? re : im;
  });
}

function read(vna: Vna, number: number, traces: readonly Trace[], written: string | undefined) {
  const complex = keyword("SDATa", "FDATa").parse(written) === "SDAT";
  if (vna.channel(number).continuous) vna.sweep([number]);
  else if (vna.busy) throw new ScpiError(-230, "the sweep has not ended");
  const parts = traces.map((trace) => {
    if (!trace.data) throw new ScpiError(-230, `${trace.name} has not been swept`);
    return complex ? trace.data : displayed(trace, trace.data);
  });
  const all = parts.length === 1 ? parts[0] : new Float64Array(parts.length * parts[0].length);
  if (parts.length > 1) for (const [index, part] of parts.entries()) all.set(part, index * part.length);
  return vna.data(formatData(all, vna.format));
}

function defineGroup(vna: Vna, { suffixes: [number], parameters }: Call): void {
  const channel = vna.channel(number);
  const ports = parameters.map((port) => integer(1, 4).parse(port));
  if (ports.length === 0) throw new ScpiError(-109);
  if (ports.some((port, index) => index > 0 && port <= ports[index - 1]))
    throw new ScpiError(-224, "ports must ascend");
  channel.remove(channel.group);
  channel.group = ports.flatMap((i) => ports.map((j) => define(vna, channel, `Ch${number}_SG_S${i}${j}`, `S${i}${j}`)));
}

const BOTH: Command<Vna>[] = [
  setting("CALCulate#:FORMat", selected, "format", keyword("MLOGarithmic", "MLINear", "PHASe", "REAL", "IMAGinary")),
  {
    header: `${PARAMETER}:SDEFine`,
    takes: 2,
    write: (vna, { suffixes, parameters: [name, parameter] }) =>
      define(vna, ofChannel(vna, suffixes), quoted.parse(name), quoted.parse(parameter)),
  },
  {
    header: `${PARAMETER}:MEASure`,
    takes: 2,
    queryTakes: 1,
    write(vna, { suffixes, parameters: [name, written] }) {
      const channel = ofChannel(vna, suffixes);
      define(vna, channel, named(channel, name).name, quoted.parse(written));
    },
    query: (vna, { suffixes, parameters }) =>
      quoted.print(named(ofChannel(vna, suffixes), parameters[0]).parameter.text),
  },
  {
    header: `${PARAMETER}:SELect`,
    takes: 1,
    write(vna, { suffixes, parameters }) {
      const channel = ofChannel(vna, suffixes);
      channel.selected = named(channel, parameters[0]);
    },
    query: (vna, { suffixes }) => quoted.print(selected(vna, suffixes).name),
  },
  {
    header: `${PARAMETER}:DELete`,
    takes: 1,
    write(vna, { suffixes, parameters }) {
      const channel = ofChannel(vna, suffixes);
      channel.remove([named(channel, parameters[0])]);
    },
  },
  {
    header: `${PARAMETER}:CATalog`,
    query: (vna, { suffixes }) =>
      quoted.print(
        ofChannel(vna, suffixes)
          .traces.map(({ name, parameter }) => `${name},${parameter.text}`)
          .join(","),
      ),
  },
  {
    header: `${PARAMETER}:DEFine:SGRoup`,
    takes: 4,
    write: defineGroup,
    query: (vna, { suffixes }) =>
      [...new Set(ofChannel(vna, suffixes).group.map(({ parameter }) => parameter.port))].join(",") || "NONE",
  },
  {
    header: `${PARAMETER}:DELete:SGRoup`,
    write: (vna, { suffixes }) => ofChannel(vna, suffixes).remove(ofChannel(vna, suffixes).group),
  },
  {
    header: "CALCulate#:DATA",
    queryTakes: 1,
    query: (vna, { suffixes, parameters }) => read(vna, suffixes[0], [selected(vna, suffixes)], parameters[0]),
  },
  {
    header: "CALCulate#:DATA:SGRoup",
    queryTakes: 1,
    query(vna, { suffixes, parameters }) {
      const { group } = ofChannel(vna, suffixes);
      if (group.length === 0) throw new ScpiError(-221, "no S-parameter group is defined");
      return read(vna, suffixes[0], group, parameters[0]);
    },
  },
  {
    header: "CALCulate#:DATA:STIMulus",
    query(vna, { suffixes }) {
      const channel = ofChannel(vna, suffixes);
      const values = channel.stimulus().flatMap(({ hertz, bandwidthHz, start, end }) =>
        Array.from({ length: end - start }, (_, p) => {
          if (channel.type === "POIN") return p + 1;
          return channel.type === "CW" ? p / channel.rateHz(bandwidthHz) : hertz;
        }),
      );
      return formatData(Float64Array.from(values), vna.format);
    },
  },
];

const BY_NAME: Command<Vna> = {
  header: "CALCulate#:DATA:TRACe",
  queryTakes: 2,
  query(vna, { parameters: [name, kind] }) {
    const [number, channel] =
      [...vna.channels].find(([, { traces }]) => traces.some(sameName(quoted.parse(name)))) ?? [];
    if (!number || !channel) throw new ScpiError(-224, `the trace ${name} does not exist`);
    return read(vna, number, [named(channel, name)], kind);
  },
};

export const traceCommands = (model: VnaModel): Command<Vna>[] => (model.dialect === "znx" ? [...BOTH, BY_NAME] : BOTH);
