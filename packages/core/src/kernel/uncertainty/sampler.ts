// Propagation of distributions as in GUM Supplement 1. Intervals are for each frequency alone, so all the frequencies of
// a trial can share its draws, also of errors that on a bench are new at each point.

/** For each column, and last for the discards, one array a frequency with all its trials. A discarded trial has a 1. */
export type Samples = Float64Array[][];

/** A way to run the trials. Each block of frequencies stands alone, so any thread may take any, in any order. */
export interface Sampler {
  /** The most frequencies of a block. */
  readonly width: number;
  /** Of the last block. The next one overwrites them. */
  readonly samples: Samples;
  /** Of these points of the sweep. It yields as it goes, with the count of trials done since it last did. */
  sample(indices: readonly number[]): Generator<number>;
}

/** The fewest blocks of up to `width`, all of about one size. */
export function intoBlocks(indices: readonly number[], width: number): (readonly number[])[] {
  const blocks = Math.ceil(indices.length / width);
  const start = (block: number) => Math.floor((block * indices.length) / blocks);
  return Array.from({ length: blocks }, (_, block) => indices.slice(start(block), start(block + 1)));
}
