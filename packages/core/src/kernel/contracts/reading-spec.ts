import type { NetworkOptions, TableOptions, TraceOptions, Warning } from "@noisewave/rf";
import type { z } from "zod";
import type { Accuracy } from "./accuracy.js";
import type { Origin, Reading } from "./reading.js";
import type { Findings } from "./stage.js";

/** Ports of a file, counted from 1: in noisewave's order, or by group, as in `{ input: [1, 3], output: [2, 4] }`. */
export type PortMap = number[] | Record<string, number | number[]>;

export interface ImportContext {
  /** Reads a file that the recipe names. As a `table`, a sheet of a workbook (`book.xlsx#Sheet 2`) comes as text. */
  readFile(path: string, as?: "table"): Promise<Uint8Array>;
  warn(warning: Warning): void;
  /** Refuses the recipe if another of its files gave another value for `what`. */
  requireSame(what: string, value: string, file: string, remedy?: string): void;
  /** The recipe's keys that concern files. */
  ports?: PortMap;
  noiseBandwidthHz?: number;
  samples?: number;
  /** The recipe's `files`, as options for the readers of `@noisewave/rf`. A file's own options go over them. */
  fileOptions?: {
    table: Omit<TableOptions, "name">;
    traces: Omit<TraceOptions, "name"> & { ignoreSettings?: string[] };
    network: Omit<NetworkOptions, "name">;
  };
}

export interface BlockContext {
  /** For messages: the reading's name, with its files. */
  label: string;
  /** One a point. They repeat when a block holds several Monte Carlo trials. */
  frequencyHz: Float64Array;
  /** With `average`: the first channel of each point, then the second, and so on. `frequencyHz` is their mean. */
  channelsHz?: readonly Float64Array[];
  origin: Origin;
  /** The recipe's. */
  ambientK: number;
}

/** A block holds `trials` trials one after the other, each of `width` frequencies. */
export interface Errors {
  trials: number;
  width: number;
  /** The sizes for this reading. Those that a budget leaves out are zero. */
  accuracy: Accuracy;
  /** The names of the sizes that the recipe states, which go before any that a reading brings along. */
  stated?: ReadonlySet<string>;
  /** One standard normal draw a trial, the same for every reading that names this key. */
  shared(key: string): Float64Array;
  /** As `shared`, for this reading alone. */
  own(key: string): Float64Array;
  /** What a stage said, through `fluctuateTogether`, of the unperturbed block. */
  coherence?: Float64Array;
}

/** Tells core how to import a reading, hand it to an analysis and perturb it. */
export interface ReadingKind<Block, Stored extends Reading = Reading, Source = unknown> {
  kind: Stored["kind"];
  /** What the recipe gives in `data`, besides `run:ID`. Without it, the reading cannot come from a file. */
  file?: { schema: z.ZodType<Source>; load(source: Source, context: ImportContext): Promise<Stored> };
  /** The reading on the given frequencies. An `InputError` if it does not have them. */
  block(reading: Stored, context: BlockContext): Block;
  /** Judges a block before any stage sees it. */
  check?(block: Block, findings: Findings, label: string): void;
  /** The indices of the reading's frequencies at which a narrow signal stands above the noise. */
  spurs?(reading: Stored): readonly number[];
  /** A copy of the block with errors drawn. */
  perturb?(block: Block, errors: Errors): Block;
}

export interface ReadingTraits {
  /** A noun phrase, for messages and forms. */
  about: string;
  optional?: boolean;
  /** It describes the bench and not the device, so `reuse` takes it. */
  calibration?: boolean;
  /** It is the device's noise, so the results are on its frequencies. */
  setsFrequencies?: boolean;
  /** The plan reads it, and the analysis does not. */
  planOnly?: boolean;
}

export type ReadingShape =
  { leaf: ReadingKind<unknown> } | { item: ReadingSpec; min: number; max: number } | { members: ReadingSpecs };

/** One reading, or a list or a group of them. `Block` is what a stage receives for it. */
export type ReadingSpec<Block = unknown> = ReadingTraits & ReadingShape & { readonly blockType?: Block };

export type ReadingSpecs = { readonly [name: string]: ReadingSpec };

export type Blocks<Specs extends ReadingSpecs> = {
  [Name in keyof Specs]: Specs[Name] extends ReadingSpec<infer Block> ? Block : never;
};
