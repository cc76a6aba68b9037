import { interpolateMatrix, type Matrix, pick } from "@noisewave/rf";
import type { Reading } from "../../kernel/contracts/reading.js";
import type { ReadingSpec } from "../../kernel/contracts/reading-spec.js";
import { placeExactly } from "../../kernel/readings/placement.js";
import { readingOf } from "../../kernel/readings/specs.js";

/** Each is a column of raw waves in √W: the source's reference wave, then one a receiver. */
export interface SidebandTonesReading extends Reading {
  kind: "sideband-tones";
  frequencyHz: Float64Array;
  /** With the local oscillator where it is for noise. */
  normal: Matrix;
  image: Matrix;
}

/** Each is a column of the two receivers' waves. */
export interface SidebandTonesBlock {
  normal: Matrix;
  image: Matrix;
}

/** Only the phases count. They are not perturbed: a tone stands far above the noise, and the splitter carries their error. */
export function sidebandTones(about: string): ReadingSpec<SidebandTonesBlock> {
  return readingOf<SidebandTonesBlock, SidebandTonesReading, never>(about, {
    kind: "sideband-tones",
    block(reading, context) {
      const placement = placeExactly(reading.frequencyHz, context);
      const received = (waves: Matrix) => interpolateMatrix(pick(waves, [1, 2], [0]), placement).matrix;
      return { normal: received(reading.normal), image: received(reading.image) };
    },
  });
}
