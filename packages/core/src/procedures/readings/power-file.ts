import { formatHz, InputError, interpolate, locate, readTraces } from "@noisewave/rf";
import { z } from "zod";
import type { Detection, PowerReading } from "../../kernel/contracts/reading.js";
import type { ImportContext } from "../../kernel/contracts/reading-spec.js";
import { fileSource, tableOptions } from "../../kernel/readings/sources.js";
import { frequency } from "../../kernel/recipes/quantities.js";

const traceFile = fileSource({ ...tableOptions, unit: z.string().optional(), noiseBandwidth: frequency.optional() });

export const traceFiles = z.union([...traceFile.options, z.array(traceFile).min(1)]);

export interface TraceSpec extends Detection {
  /** As in `+` or `cold`. */
  name: string;
}

/** From one sideband of a narrow filter shape to two of a wide one. */
const NOISE_BANDWIDTH_RATIO = { least: 0.6, most: 3 };

/** A header's filter bandwidth is not the noise bandwidth, but it can show that the stated one is wrong. */
function checkFilter(file: string, filterHz: number, bandwidthHz: number | undefined, context: ImportContext): void {
  const among = bandwidthHz ? `, for a noise bandwidth of ${formatHz(bandwidthHz)},` : "";
  context.requireSame(`The header's filter bandwidth${among}`, formatHz(filterHz), file);
  const ratio = (bandwidthHz ?? filterHz) / filterHz;
  if (ratio >= NOISE_BANDWIDTH_RATIO.least && ratio <= NOISE_BANDWIDTH_RATIO.most) return;
  const message = `${file} was taken with a filter of ${formatHz(filterHz)}, which does not fit the recipe's \`noiseBandwidth\`. Check it.`;
  context.warn({ code: "noise-bandwidth-doubtful", message });
}

/** One file with a column a trace, or a list of files, in the order of `specs`. */
export async function loadTraces(
  sources: z.output<typeof traceFiles>,
  specs: readonly TraceSpec[],
  context: ImportContext,
): Promise<PowerReading> {
  const files = [];
  for (const { file, noiseBandwidth, ...options } of [sources].flat()) {
    const read = readTraces(await context.readFile(file), { name: file, ...options });
    for (const warning of read.warnings) context.warn(warning);
    const bandwidthHz = read.perHertz ? 1 : (noiseBandwidth ?? context.noiseBandwidthHz);
    if (read.filterHz && !read.perHertz) checkFilter(file, read.filterHz, bandwidthHz, context);
    files.push({ ...read, file, bandwidthHz });
  }
  const [first] = files;
  const watts = files.flatMap(({ file, frequencyHz, traces, bandwidthHz }) => {
    const placement = locate(frequencyHz, first.frequencyHz);
    if (placement.betweenHz !== undefined || frequencyHz.length !== first.frequencyHz.length) {
      throw new InputError(`${file} and ${first.file} have different frequencies. Take both with the same sweep.`);
    }
    if (bandwidthHz !== first.bandwidthHz) {
      throw new InputError(`${file} and ${first.file} are of different bandwidths or units. Export both alike.`);
    }
    return traces.map((trace) => interpolate(trace.watts, placement));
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
    noiseBandwidthHz: first.bandwidthHz,
    samples: context.samples,
  };
}
