import { InputError, readTraces } from "@noisewave/rf";
import { z } from "zod";
import type { Detection, PowerReading } from "../../kernel/contracts/reading.js";
import type { ImportContext } from "../../kernel/contracts/reading-spec.js";
import { channelsAt } from "../../kernel/readings/placement.js";
import { fileSource, tableOptions, traceOptions } from "../../kernel/readings/sources.js";
import { frequency } from "../../kernel/recipes/quantities.js";
import { checkSettings } from "./trace-settings.js";

const traceFile = fileSource({ ...tableOptions, ...traceOptions, noiseBandwidth: frequency.optional() });

export const traceFiles = z.union([...traceFile.options, z.array(traceFile).min(1)]);

export interface TraceSpec extends Detection {
  /** As in `+` or `cold`. */
  name: string;
}

/** One file with a column a trace, or a list of files, in the order of `specs`. */
export async function loadTraces(
  sources: z.output<typeof traceFiles>,
  specs: readonly TraceSpec[],
  context: ImportContext,
): Promise<PowerReading> {
  const files = [];
  for (const { file, noiseBandwidth, ...own } of [sources].flat()) {
    const { ignoreSettings: ignored = [], ...options } = { ...context.fileOptions?.traces, ...own };
    const read = readTraces(await context.readFile(file, "table"), { name: file, ...options });
    const { perHertz, relative, setups = [] } = read;
    for (const warning of read.warnings) context.warn(warning);
    const bandwidthHz = relative ? undefined : perHertz ? 1 : (noiseBandwidth ?? context.noiseBandwidthHz);
    const scale = relative ? `relative (${relative})` : "absolute";
    context.requireSame("The power's scale", scale, file, "If they were, state one `unit` for all in `files`.");
    for (const setup of setups) checkSettings({ file, setup, perHertz, bandwidthHz, ignored }, context);
    files.push({ ...read, file, bandwidthHz });
  }
  const [first] = files;
  const watts = files.flatMap(({ file, frequencyHz, traces, bandwidthHz }) => {
    if (
      frequencyHz.length !== first.frequencyHz.length ||
      channelsAt(frequencyHz, first.frequencyHz).some((channel, p) => channel !== p)
    ) {
      throw new InputError(`${file} and ${first.file} have different frequencies. Take both with the same sweep.`);
    }
    if (bandwidthHz !== first.bandwidthHz) {
      throw new InputError(`${file} and ${first.file} are of different bandwidths or units. Export both alike.`);
    }
    return traces.map((trace) => trace.watts);
  });
  const names = files.flatMap(({ traces }) => traces.map((trace) => trace.name));
  const [where, wanted] = [files.map(({ file }) => file).join(" and "), specs.map((spec) => spec.name).join(", ")];
  if (watts.length !== specs.length) {
    const remedy =
      watts.length > specs.length
        ? "Choose them with `{ file: …, columns: […] }`."
        : "Give a column or a file for each.";
    throw new InputError(
      `${where}: found ${watts.length} trace(s) (${names.join(", ")}), but this reading needs ${specs.length} (${wanted}). ${remedy}`,
    );
  }
  const named = (column: string, spec: TraceSpec) => spec.name.length > 2 && column.toLowerCase().includes(spec.name);
  if (specs.length === 2 && named(names[0], specs[1]) && named(names[1], specs[0])) {
    throw new InputError(
      `${where}: the traces are in the order ${names.join(", ")}, but must be ${wanted}. Reorder them with \`{ file: …, columns: […] }\`.`,
    );
  }
  return {
    kind: "power",
    frequencyHz: first.frequencyHz,
    watts,
    traces: specs.map(({ signal, receiver }) => ({ signal, receiver })),
    calibrated: true,
    ...(first.relative && { relative: true }),
    noiseBandwidthHz: first.bandwidthHz,
    samples: context.samples,
  };
}
