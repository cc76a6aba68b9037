import type { Matrix } from "../math/matrix.js";

/** The four noise parameters of a two-port, or of a differential device seen as one. */
export interface NoiseParameters {
  /** The minimum noise factor, linear. */
  fMin: Float64Array;
  rnOhm: Float64Array;
  gammaOptRe: Float64Array;
  gammaOptIm: Float64Array;
  /** The impedance that Γopt is referred to. */
  referenceOhm: number;
}

export interface NoiseTable extends NoiseParameters {
  frequencyHz: Float64Array;
}

/** S-parameters on ascending frequencies, with one real reference impedance a port. */
export interface Network {
  frequencyHz: Float64Array;
  s: Matrix;
  referenceOhm: number[];
  noise?: NoiseTable;
}
