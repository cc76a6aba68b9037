/**
 * Standard uncertainties (one sigma, Gaussian) of what a bench gets wrong. An instrument states its own in its snapshot,
 * a recipe's `uncertainty` overrides them, and the influences' typical sizes fill the rest. A plugin's `Influence` adds
 * sizes of its own.
 */
export interface Accuracy {
  /** Relative scatter of one noise reading. Left out, it is 1/√(the reading's independent samples). */
  radiometer?: number;
  /** The power sensor's absolute error. One draw a sensor. */
  sourcePowerDb: number;
  /** A receiver's gain for noise against its gain for the calibration tone. One draw a receiver. */
  receiverPowerDb: number;
  /** Relative error of the noise bandwidth. One draw an instrument. */
  noiseBandwidth: number;
  /** Residual directivity, added to Sii: of the real and of the imaginary part. One draw a VNA port. */
  reflection: number;
  /** Residual tracking: Sij errs by (uᵢ + vⱼ)/√2 times this, with one draw u a receiving and v a driving port. */
  transmissionDb: number;
  /** As `transmissionDb`, for the phase, with draws of its own. */
  transmissionDeg: number;
  /** The VNA's trace noise, added to each Sij: of the real and of the imaginary part. It limits how small an Sij is known. */
  traceNoise: number;
  /** The room's temperature. One draw a run. */
  ambientK: number;
  /** The noise source's table. One draw a source. */
  enrDb: number;
  /** A tuner's reflection each time that it arrives at a position: of the real and of the imaginary part. */
  tunerRepeatability: number;
  /** The transmission of one connection. One draw each time that it is made. */
  connectorDb: number;
}
