import type { Matrix, NoiseTable, Warning } from "@noisewave/rf";
import type { Snapshot } from "./instrument.js";
import type { Json, JsonObject } from "./json.js";

/** Raw data: plain objects, arrays and `Float64Array`s. Those with `frequencyHz` hold one value a frequency. */
export interface Reading {
  kind: string;
  frequencyHz?: Float64Array;
}

/** Single-ended, 50 Ω, with the ports in noisewave's order. */
export interface NetworkReading extends Reading {
  kind: "network";
  frequencyHz: Float64Array;
  s: Matrix;
  noise?: NoiseTable;
  /** Of a passive part that is not at the room's temperature. */
  temperatureK?: number;
  /** The VNA port behind each port, where known. */
  vnaPorts?: readonly number[];
  /** The file's port behind each port. */
  filePorts?: readonly number[];
}

export interface Detection {
  /** `noise` is averaged noise, `tone` a source's wave, and `absolute` a power meter's reading. */
  signal: "noise" | "tone" | "absolute";
  /** Traces with the same receiver share its errors. The first noise receiver is 0, the second 1. */
  receiver: number;
}

export interface Detected extends Reading {
  frequencyHz: Float64Array;
  traces: readonly Detection[];
  /** The role of the instrument that read it. */
  role?: string;
  /** True for files, whose watts are those at the receiver's input. A bench's are raw. */
  calibrated: boolean;
  noiseBandwidthHz?: number;
  /** False when `noiseBandwidthHz` is a guess. */
  noiseBandwidthStated?: boolean;
  /** Independent samples a point. */
  samples?: number;
}

export interface PowerReading extends Detected {
  kind: "power";
  watts: Float64Array[];
  /** True where `watts` is only in proportion to the power, as a spectrometer's counts are. */
  relative?: boolean;
}

export interface CovarianceReading extends Detected {
  kind: "covariance";
  /** ⟨x·xᴴ⟩ in watts. */
  watts: Matrix;
}

/** The hot temperature of a noise source. */
export interface TemperatureReading extends Reading {
  kind: "temperature";
  frequencyHz: Float64Array;
  kelvin: Float64Array;
  /** Of the ENR, as on its certificate: the half-width of a 95 % interval. */
  uncertaintyDb?: Float64Array;
  /** The source's reflection, as 1×1 matrices. */
  reflections?: { off: Matrix; on: Matrix };
}

/** A fact or a decision that later steps depend on, such as the name of a calibration. */
export interface RecordReading<Value = Json> extends Reading {
  kind: "record";
  value: Value;
}

/** @example { name: "Drain current", value: 0.042, unit: "A" } */
export interface Condition {
  name: string;
  value: number;
  unit: string;
}

export interface Origin {
  source: "file" | "bench" | "derived";
  /** The run that imported or measured it. A reused reading keeps its origin. */
  run: string;
  /** ISO 8601. */
  takenAt: string;
  /** When it was taken by a simulated bench's own clock, which starts anew with the bench. */
  benchSeconds?: number;
  ambientK: number;
  /** Each file's SHA-256, by its path as the recipe gives it. */
  files?: Record<string, string>;
  simulated?: boolean;
  instruments?: Record<string, Snapshot>;
  /** What the step asked for, as far as it changes the reading's meaning. */
  settings?: JsonObject;
  /** What hooks noted of the bench at that step. */
  conditions?: readonly Condition[];
  /** What was connected, as `linkKey`s. */
  links?: readonly string[];
  /** The readings that it cannot be understood without. */
  uses?: readonly string[];
  /** The same for readings that were taken without touching a cable. */
  connection?: string;
  /** Bench time of the step, and of the rewiring before it. */
  seconds?: number;
  wiringSeconds?: number;
  warnings?: Warning[];
}

export interface StoredReading {
  /** Its path in the method's readings, as in `dut` or `states.3.tuner`. */
  name: string;
  /** 0, or the frequency's index for a reading that is measured one frequency at a time. */
  part: number;
  reading: Reading;
  origin: Origin;
}
