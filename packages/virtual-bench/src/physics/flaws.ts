import { fromDb, fromDbm } from "@noisewave/rf";
import type { PlantedFlaws } from "../flaw-options.js";
import { type Complex, line, plus, polar } from "./complex.js";
import type { Draws } from "./random.js";

type Range = readonly [least: number, most: number];

/** The size of a reflection, and its round trip in seconds. Each is uniform in its range, and the phase is any. */
const ECHOES = {
  /** With `testSet`, a median of 0.095 and at most 0.22, as the error terms of a real ZVA40 with its cables show. */
  coupler: { size: [0.05, 0.12], delay: [6e-9, 12e-9] },
  testSet: { size: [0.02, 0.1], delay: [0.5e-9, 2e-9] },
  sensor: { size: [0.01, 0.03], delay: [0.1e-9, 0.4e-9] },
  load: { size: [0.005, 0.03], delay: [20e-12, 100e-12] },
  noiseSource: { size: [0.02, 0.07], delay: [0.1e-9, 0.5e-9] },
  diode: { size: [0.01, 0.05], delay: [0.3e-9, 0.8e-9] },
  analyzer: { size: [0.1, 0.3], delay: [2e-9, 6e-9] },
  adapter: { size: [0.003, 0.015], delay: [0, 100e-12] },
} as const satisfies Record<string, { size: Range; delay: Range }>;

/** As its maker states it. The true one differs by the standard deviations of `ADAPTER_TOLERANCE`. */
export const NOMINAL_ADAPTER = { picoseconds: 60, lossDb: 0.05 };
const ADAPTER_TOLERANCE = { picoseconds: 1, lossDb: 0.01 };
/** One decibel of compression, at the input. */
const P1DB_DBM = { amplifier: [-12, -4], receivers: [-20, -15] } as const;
/** Where a planted compression has its size: the default levels of S-parameters and of the calibration tone. */
const PLANTED_AT_DBM = { amplifier: -30, receivers: -50 };
/** Standard deviations. */
const RESIDUAL_MATCH = 0.003;
const DRIFT_DB_AN_HOUR = { shared: 0.02, own: 0.01 };
const NON_LINEARITY_DB_A_DECADE = { vna: 0.004, analyzer: 0.015 };
/** A detector is taken to be right at this input, which is about a noise reading's. */
const LINEAR_AT_W = 1e-13;
const ZERO: Complex = [0, 0];

/** What a real bench has and an ideal one lacks: drawn for each seed if `realistic`, or as the bench file plants it. */
export class Flaws {
  readonly #drawn = new Map<string, number>();

  constructor(
    private readonly draws: Draws,
    readonly realistic: boolean,
    readonly planted: PlantedFlaws,
  ) {}

  #draw(kind: "uniform" | "gaussian", key: string): number {
    const value = this.#drawn.get(key) ?? this.draws.fixed("flaw", key)[kind]();
    this.#drawn.set(key, value);
    return value;
  }

  #within([least, most]: Range, key: string): number {
    return least + (most - least) * this.#draw("uniform", key);
  }

  #normal(key: string): number {
    return this.realistic ? this.#draw("gaussian", key) : 0;
  }

  #echo(kind: keyof typeof ECHOES, of: string | number, hertz: number, plantedSize?: number): Complex {
    if (!this.realistic && plantedSize === undefined) return ZERO;
    const size = plantedSize ?? this.#within(ECHOES[kind].size, `${kind} ${of} size`);
    const seconds = this.#within(ECHOES[kind].delay, `${kind} ${of} delay`);
    return polar(size, 2 * Math.PI * (this.#draw("uniform", `${kind} ${of} phase`) - hertz * seconds));
  }

  get mismatchesVna(): boolean {
    return this.realistic || this.planted.sourceMatch !== undefined;
  }

  /** The reflection of a VNA port, at the end of its cable. */
  sourceMatch(port: number, hertz: number): Complex {
    const { sourceMatch } = this.planted;
    if (sourceMatch !== undefined) return this.#echo("coupler", port, hertz, sourceMatch);
    return plus(this.#echo("coupler", port, hertz), this.#echo("testSet", port, hertz));
  }

  /** What a calibration leaves of it. */
  residualMatch(port: number): Complex {
    return [RESIDUAL_MATCH * this.#normal(`residual re ${port}`), RESIDUAL_MATCH * this.#normal(`residual im ${port}`)];
  }

  /** The calibration's source match term. */
  knownSourceMatch(port: number, hertz: number): Complex {
    const [re, im] = this.residualMatch(port);
    return plus(this.sourceMatch(port, hertz), [-re, -im]);
  }

  match(kind: "sensor" | "load" | "analyzer", part: string, hertz: number): Complex {
    return this.#echo(kind, part, hertz);
  }

  noiseSourceMatch(on: boolean, hertz: number): Complex {
    return plus(this.#echo("noiseSource", "", hertz), on ? this.#echo("diode", "", hertz) : ZERO);
  }

  get hasAdapter(): boolean {
    return this.planted.adapter === undefined ? this.realistic : this.planted.adapter !== "none";
  }

  /** The upper triangle of the bench's one adapter. */
  adapter(hertz: number): Complex[][] {
    const { adapter } = this.planted;
    const drawn = (key: keyof typeof NOMINAL_ADAPTER) =>
      Math.max(0, NOMINAL_ADAPTER[key] + ADAPTER_TOLERANCE[key] * this.#normal(`adapter ${key}`));
    const { delay, loss } =
      typeof adapter === "object" ? adapter : { delay: drawn("picoseconds") * 1e-12, loss: drawn("lossDb") };
    // S22 = −S11*·S21/S21*, as in a lossless two-port, keeps it passive whatever its loss.
    const [re, im] = this.#echo("adapter", "", hertz);
    const size = Math.hypot(re, im);
    const back = polar(-size, -Math.atan2(im, re) - 4 * Math.PI * hertz * delay);
    return [[[re, im], line(-loss + 10 * Math.log10(1 - size * size), delay, hertz)], [back]];
  }

  /** Psat in gain = 1/(1 + P/Psat), Rapp's curve with p = 1, for the power P at the input. Infinite for a linear part. */
  saturationW(part: "amplifier" | "receivers", which = 0): number {
    const plantedDb = this.planted.compression?.[part];
    if (plantedDb !== undefined) return fromDbm(PLANTED_AT_DBM[part]) / (fromDb(plantedDb) - 1);
    if (!this.realistic) return Number.POSITIVE_INFINITY;
    return fromDbm(this.#within(P1DB_DBM[part], `P1dB ${part} ${which}`)) / (fromDb(1) - 1);
  }

  /** A receiver's gain after so many seconds, as a power ratio. */
  drift(receiver: string, seconds: number): number {
    const dbAnHour =
      this.planted.drift ??
      DRIFT_DB_AN_HOUR.shared * this.#normal("drift") + DRIFT_DB_AN_HOUR.own * this.#normal(`drift ${receiver}`);
    return fromDb((dbAnHour * seconds) / 3600);
  }

  /** A detector's gain for this power at its instrument's input, as a power ratio. */
  linearity(instrument: "vna" | "analyzer", watts: number): number {
    const dbADecade =
      this.planted.nonLinearity ?? NON_LINEARITY_DB_A_DECADE[instrument] * this.#normal(`linearity ${instrument}`);
    return dbADecade === 0 || !(watts > 0) ? 1 : fromDb(dbADecade * Math.log10(watts / LINEAR_AT_W));
  }

  /** The true noise bandwidth over the stated one. */
  get bandwidth(): number {
    return fromDb(this.planted.noiseBandwidth ?? 0);
  }
}
