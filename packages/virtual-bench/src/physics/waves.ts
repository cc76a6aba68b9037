import type { Terminal } from "@noisewave/core";
import type { Matrix } from "@noisewave/rf";
import { type Complex, element, plus, power, scaled } from "./complex.js";
import type { Multiport } from "./connect.js";

/** An amplifier that compresses. */
export interface Compression {
  /** Each has a detector. */
  inputs: readonly Terminal[];
  saturationW: number;
  /** The bench's S matrix if the amplifier had no gain. */
  withoutGain(): Matrix;
}

/** The bench as its detectors see it. A detector is named by its terminal, and one that is not wired is open. */
export class Waves {
  #withoutGain: Matrix | undefined;

  constructor(
    private readonly detectors: readonly Terminal[],
    private readonly network: Multiport,
    private readonly compression?: Compression,
  ) {}

  /**
   * The wave at `to`, for each unit of the wave that leaves `from` with so many `watts`. What passes the amplifier shrinks
   * by 1/√(1 + P/Psat), with P the power into its inputs. That is exact if the amplifier has no feedback.
   */
  transfer(to: Terminal, from: Terminal, point: number, watts = 0): Complex {
    const linear = this.#at(this.network.s, to, from, point);
    if (!this.compression || watts === 0) return linear;
    const { inputs, saturationW, withoutGain } = this.compression;
    const share = inputs.reduce((sum, input) => sum + power(this.#at(this.network.s, input, from, point)), 0);
    const kept = 1 / Math.sqrt(1 + (share * watts) / saturationW);
    this.#withoutGain ??= withoutGain();
    return plus(scaled(linear, kept), scaled(this.#at(this.#withoutGain, to, from, point), 1 - kept));
  }

  /** ⟨a·b*⟩ in kelvin, with the preamplifiers' noise but no other detector's. */
  covariance(a: Terminal, b: Terminal, point: number): Complex {
    return this.#at(this.network.c, a, b, point);
  }

  #at(m: Matrix, row: Terminal, col: Terminal, point: number): Complex {
    const r = this.detectors.indexOf(row);
    const c = this.detectors.indexOf(col);
    if (r >= 0 && c >= 0) return element(m, point, r, c);
    return row === col ? element(m, point, this.detectors.length, this.detectors.length) : [0, 0];
  }
}
