import type { Matrix } from "@noisewave/rf";

/**
 * What instruments can do. Units are SI and linear, frequencies ascend, and ports count from 1. Every call sets all that
 * it depends on and reads it back, so that a call on a fresh connection gives the same answer. A value that the instrument
 * marks as missing or overloaded is an `InstrumentError`, never a number.
 *
 * A plugin adds a capability by augmenting this interface, together with an `Operation` that uses it.
 */
export interface Capabilities {
  sParameters: SParameterMeter;
  tone: ToneMeter;
  noisePower: NoisePowerMeter;
  complexSamples: CoherentReceivers;
  absolutePower: PowerMeter;
  noiseSource: NoiseSource;
  tuning: Tuner;
}

export type CapabilityName = keyof Capabilities;

export type NetworkSweep = {
  frequencyHz: readonly number[];
  ports: readonly number[];
  ifBandwidthHz: number;
  powerW: number;
};

export interface SParameterMeter {
  /** A full calibration with the cal unit that is wired to `ports`, kept on the instrument as `name`. */
  calibrate(sweep: NetworkSweep, name: string): Promise<void>;
  /** Fails, with `retry: false`, unless the instrument still holds that calibration. */
  checkCalibration(name: string): Promise<void>;
  /** Single-ended, 50 Ω, in the order of `ports`. Fails if the correction is off. */
  measure(sweep: NetworkSweep, calibration: string): Promise<Matrix>;
}

export type ToneSweep = {
  frequencyHz: readonly number[];
  sourcePort: number;
  powerW: number;
  ifBandwidthHz: number;
  receivers: readonly number[];
  /** `image` moves the local oscillator to the other side from where noise is sampled. Default: `normal`. */
  sideband?: "normal" | "image";
};

/** Raw waves, with no correction by the instrument: the host keeps the power calibration, as readings. */
export interface ToneMeter {
  /** A column of waves in √W: the source's reference wave, then one a receiver. */
  measure(sweep: ToneSweep): Promise<Matrix>;
  /** Leaves one tone on, for a power meter, and gives the power of its reference wave in watts. */
  emit(tone: { frequencyHz: number; sourcePort: number; powerW: number; ifBandwidthHz: number }): Promise<number>;
}

export interface Bandwidths {
  /** As read back. */
  ifBandwidthHz: number;
  /** Of all the sidebands that the receiver hears. */
  noiseBandwidthHz: number;
  /** False when the bench file does not state the noise bandwidth, so that it is a guess. */
  noiseBandwidthStated: boolean;
}

export type NoiseSweep = {
  frequencyHz: readonly number[];
  /** An instrument with one input has the receiver 1. */
  receivers: readonly number[];
  ifBandwidthHz: number;
  /** Averaging time a point. */
  seconds: number;
};

export interface NoisePowerMeter {
  /** Mean raw power with every source off, one trace a receiver, read at the same time. `samples` are independent ones a point. */
  measure(sweep: NoiseSweep): Promise<Bandwidths & { watts: Float64Array[]; samples: number }>;
}

export interface SampleBlock extends Bandwidths {
  /** One array a receiver: real and imaginary parts in turn, in √W. Valid until the next block is asked for. */
  waves: readonly [Float64Array, Float64Array];
}

export interface CoherentReceivers {
  /** Exactly `samples` raw pairs at one frequency with every source off, in as many sweeps as that takes. */
  stream(request: {
    frequencyHz: number;
    receivers: readonly [number, number];
    ifBandwidthHz: number;
    samples: number;
  }): AsyncIterable<SampleBlock>;
}

export interface PowerMeter {
  /** Called with the RF off. */
  zero(): Promise<void>;
  /** Watts. Near the sensor's floor this can be negative. */
  read(frequencyHz: number): Promise<number>;
}

export interface NoiseSource {
  /** Resolves once the source has settled. */
  set(on: boolean): Promise<void>;
  /** The source's calibration table, or undefined if the bench file names none. */
  enr(): Promise<{ frequencyHz: Float64Array; enrDb: Float64Array } | undefined>;
}

/** In motor steps from home. The probe is withdrawn at 0; a larger carriage value is further from the device. */
export type TunerPosition = { carriage: number; probe: number };

export type TunerDescription = {
  /** One entry a path: one for a single tuner, two for a differential one. */
  paths: readonly { carriageLimit: number; probeLimit: number; metresPerStep: number }[];
  minHz: number;
  maxHz: number;
};

export interface Tuner {
  describe(): Promise<TunerDescription>;
  /** One position a path, from the first. Homes if needed, skips a move to where it is, and checks where it arrived. */
  moveTo(positions: readonly TunerPosition[]): Promise<void>;
}
