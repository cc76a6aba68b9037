import type { Matrix } from "@noisewave/rf";

/**
 * What instruments can do. Units are SI and linear, frequencies ascend, and ports count from 1. Every call sets all that
 * it depends on and reads it back, so that a call on a fresh connection gives the same answer. A value that the instrument
 * marks as missing or overloaded is an `InstrumentError`, never a number.
 *
 * A plugin adds a capability by augmenting this interface, together with an `Operation` that uses it.
 */
export interface Capabilities {
  /** Of the role `vna`. */
  sParameters: SParameterMeter;
  /** Of the role `vna`. */
  tone: ToneMeter;
  /** Of the roles `vna` and `analyzer`. */
  noisePower: NoisePowerMeter;
  /** Of the role `vna`. */
  complexSamples: CoherentReceivers;
  /** Of the role `powerSensor`. */
  absolutePower: PowerMeter;
  /** Of the role `noiseSource`, or else `analyzer`. */
  noiseSource: NoiseSource;
  /** Of the role `tuner`. */
  tuning: Tuner;
  /** Of the role `switch`. */
  sourceSwitching: SourceSwitch;
  /** Of the role `supply`. */
  dcSupply: DcSupply;
  /** Of the role `thermometer`. */
  roomTemperature: Thermometer;
}

export type CapabilityName = keyof Capabilities;

/**
 * What a run is going to ask of a capability.
 * @example { frequencyHz: [1e8, 2e8], ifBandwidthHz: 5e6, ports: [3, 4] }
 */
export type Demand = {
  /** The run's whole sweep. */
  frequencyHz: readonly number[];
  ifBandwidthHz?: number;
  /** Of the source. */
  powerW?: number;
  /** Ports, receivers or a supply's channels. */
  ports?: readonly number[];
  volts?: number;
  amps?: number;
};

export interface Checkable {
  /**
   * Called before the first step, once for each demand of the plan. It fails, with `retry: false`, if the instrument
   * cannot meet the demand. It may change settings, but switches nothing on and moves nothing. What it can do only
   * poorly goes to `warn`, as a sentence with the way out.
   */
  check?(demand: Demand, warn?: (message: string) => void): Promise<void>;
}

/** @example { frequencyHz: [1e8, 2e8], ports: [1, 2, 3, 4], ifBandwidthHz: 1e3, powerW: 1e-6 } */
export type NetworkSweep = {
  frequencyHz: readonly number[];
  ports: readonly number[];
  ifBandwidthHz: number;
  powerW: number;
};

export interface SParameterMeter extends Checkable {
  /** A full calibration with the cal unit that is wired to `ports`, kept on the instrument as `name`, such as `bench.cal`. */
  calibrate(sweep: NetworkSweep, name: string): Promise<void>;
  /** Fails, with `retry: false`, unless the instrument still holds that calibration. */
  checkCalibration(name: string): Promise<void>;
  /** Single-ended, 50 Ω, in the order of `ports`: 20 dB of gain is an element of size 10. Fails if the correction is off. */
  measure(sweep: NetworkSweep, calibration: string): Promise<Matrix>;
  /**
   * The calibration's source match term for the first of `ports`, as a 1×1 matrix: 0.1 is 20 dB of return loss. Undefined
   * if the instrument does not give it.
   */
  sourceMatch?(sweep: NetworkSweep, calibration: string): Promise<Matrix | undefined>;
}

/** @example { frequencyHz: [1e8, 2e8], sourcePort: 1, powerW: 1e-8, ifBandwidthHz: 1e3, receivers: [3, 4] } */
export type ToneSweep = {
  frequencyHz: readonly number[];
  sourcePort: number;
  powerW: number;
  ifBandwidthHz: number;
  receivers: readonly number[];
  /** `image` moves the local oscillator to the other side from where noise is sampled. Default: `normal`. */
  sideband?: "normal" | "image";
  /**
   * The IF bandwidth of the noise readings that this tone calibrates. An instrument whose gain depends on the bandwidth
   * gives the receivers' waves the size that they have at this one, and leaves the reference wave as it is.
   */
  noiseIfBandwidthHz?: number;
};

/** Raw waves, with no correction by the instrument: the host keeps the power calibration, as readings. */
export interface ToneMeter extends Checkable {
  /** A column of waves in √W: the source's reference wave, then one a receiver. −50 dBm is a wave of size 1e-4. */
  measure(sweep: ToneSweep): Promise<Matrix>;
  /** Leaves one tone on, for a power meter, and gives the power of its reference wave in watts: 1e-4 for −10 dBm. */
  emit(tone: { frequencyHz: number; sourcePort: number; powerW: number; ifBandwidthHz: number }): Promise<number>;
}

/** @example { ifBandwidthHz: 1e6, noiseBandwidthHz: 2.2e6, noiseBandwidthStated: true } */
export interface Bandwidths {
  /** As read back. */
  ifBandwidthHz: number;
  /** Of all the sidebands that the receiver hears. */
  noiseBandwidthHz: number;
  /** False when the bench file does not state the noise bandwidth, so that it is a guess. */
  noiseBandwidthStated: boolean;
}

/** @example { frequencyHz: [1e8, 2e8], receivers: [3, 4], ifBandwidthHz: 1e6, seconds: 0.05 } */
export type NoiseSweep = {
  frequencyHz: readonly number[];
  /** An instrument with one input has the receiver 1. */
  receivers: readonly number[];
  ifBandwidthHz: number;
  /** Averaging time a point. */
  seconds: number;
};

export interface NoisePowerMeter extends Checkable {
  /**
   * Mean raw power with every source off, one trace a receiver, read at the same time: 290 K in 1 MHz is 4e-15 W before
   * any gain. `samples` are independent ones a point: 50,000 for 1 MHz and 50 ms.
   */
  measure(sweep: NoiseSweep): Promise<Bandwidths & { watts: Float64Array[]; samples: number }>;
}

export interface SampleBlock extends Bandwidths {
  /** One array a receiver: real and imaginary parts in turn, in √W. Valid until the next block is asked for. */
  waves: readonly [Float64Array, Float64Array];
}

export interface CoherentReceivers extends Checkable {
  /**
   * Exactly `samples` raw pairs at one frequency with every source off, in as many sweeps as that takes.
   * @example stream({ frequencyHz: 1e8, receivers: [3, 4], ifBandwidthHz: 1e6, samples: 50_000 })
   */
  stream(request: {
    frequencyHz: number;
    receivers: readonly [number, number];
    ifBandwidthHz: number;
    samples: number;
  }): AsyncIterable<SampleBlock>;
}

export interface PowerMeter extends Checkable {
  /** Called with the RF off. */
  zero(): Promise<void>;
  /** Watts: 1e-4 for −10 dBm. Near the sensor's floor this can be negative. */
  read(frequencyHz: number): Promise<number>;
}

/** @example { frequencyHz: Float64Array.of(1e7, 1e9), enrDb: Float64Array.of(15.3, 15.1) } */
export interface EnrTable {
  frequencyHz: Float64Array;
  enrDb: Float64Array;
  /** As on the certificate: the half-width of a 95 % interval. */
  uncertaintyDb?: Float64Array;
  /** The source's reflection. Either counts only with the other. */
  reflectionOn?: { re: Float64Array; im: Float64Array };
  reflectionOff?: { re: Float64Array; im: Float64Array };
}

export interface NoiseSource extends Checkable {
  /** Resolves once the source has settled. */
  set(on: boolean): Promise<void>;
  /** The source's calibration table, or undefined if the bench file names none. */
  enr(): Promise<EnrTable | undefined>;
}

/**
 * In motor steps from home. The probe is withdrawn at 0; a larger carriage value is further from the device.
 * @example { carriage: 4200, probe: 1800 }
 */
export type TunerPosition = { carriage: number; probe: number };

/** @example { paths: [{ carriageLimit: 20_000, probeLimit: 5000, metresPerStep: 1.27e-5 }], minHz: 8e8, maxHz: 18e9 } */
export type TunerDescription = {
  /** One entry a path: one for a single tuner, two for a differential one. */
  paths: readonly { carriageLimit: number; probeLimit: number; metresPerStep: number }[];
  minHz: number;
  maxHz: number;
};

export interface Tuner extends Checkable {
  describe(): Promise<TunerDescription>;
  /** One position a path, from the first. Homes if needed, skips a move to where it is, and checks where it arrived. */
  moveTo(positions: readonly TunerPosition[]): Promise<void>;
}

/** One RF switch a path, which puts one of several terminations on an input of the device. */
export interface SourceSwitch extends Checkable {
  /** @example { paths: [{ positions: 6 }, { positions: 6 }] } */
  describe(): Promise<{ paths: readonly { positions: number }[] }>;
  /** One position a path, from the first, counted from 1: `[2, 5]`. Resolves once they have settled and been read back. */
  select(positions: readonly number[]): Promise<void>;
}

/** `safeState` switches off the channels that the bench file gives to this role. */
export interface DcSupply extends Checkable {
  /**
   * Sets one channel, and then switches it on. It leaves the others as they are.
   * @example on({ channel: 1, volts: 5, limitAmps: 0.1 })
   */
  on(output: { channel: number; volts: number; limitAmps: number }): Promise<void>;
  off(channel: number): Promise<void>;
  /**
   * As measured, without switching anything on. `limited` is true in the current limit. A channel that is off reads zero.
   * @example { on: true, volts: 4.999, amps: 0.042, limited: false }
   */
  read(channel: number): Promise<{ on: boolean; volts: number; amps: number; limited: boolean }>;
}

export interface Thermometer extends Checkable {
  /** Kelvin, such as 296.4. */
  read(): Promise<number>;
}
