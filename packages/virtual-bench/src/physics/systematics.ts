import { type Accuracy, DEFAULT_ACCURACY } from "@noisewave/core";
import { fromDb } from "@noisewave/rf";
import { amplitude, type Complex, DEGREE, polar } from "./complex.js";
import type { Draws } from "./random.js";

type Influence = Exclude<keyof Accuracy, "radiometer">;

/** What a bench gets wrong in the same way all through a run: the model of core's `Accuracy`, with its default sizes. */
export class Systematics {
  readonly #drawn = new Map<string, number>();

  constructor(
    private readonly draws: Draws,
    readonly enabled: boolean,
  ) {}

  #error(influence: Influence, of = ""): number {
    if (!this.enabled) return 0;
    const key = `${influence} ${of}`;
    const value = this.#drawn.get(key) ?? DEFAULT_ACCURACY[influence] * this.draws.fixed(key).gaussian();
    this.#drawn.set(key, value);
    return value;
  }

  get ambientK(): number {
    return this.#error("ambientK");
  }

  get enrDb(): number {
    return this.#error("enrDb");
  }

  /** A power ratio. */
  get sensorGain(): number {
    return fromDb(this.#error("sourcePowerDb"));
  }

  /** A power ratio that noise meets and a tone does not: the receiver's own error, and its instrument's of bandwidth. */
  noiseGain(instrument: string, receiver: number): number {
    return (
      fromDb(this.#error("receiverPowerDb", `${instrument} ${receiver}`)) *
      (1 + this.#error("noiseBandwidth", instrument))
    );
  }

  /** Added to the corrected Sii. */
  directivity(port: number): Complex {
    return [this.#error("reflection", `re ${port}`), this.#error("reflection", `im ${port}`)];
  }

  /** Multiplies the corrected Sij. */
  tracking(receiving: number, driving: number): Complex {
    const both = (influence: Influence) =>
      (this.#error(influence, `u ${receiving}`) + this.#error(influence, `v ${driving}`)) * Math.SQRT1_2;
    return polar(amplitude(both("transmissionDb")), both("transmissionDeg") * DEGREE);
  }

  /** The wave transmission of a connection that is being made. */
  connector(link: string, wiring: string): number {
    if (!this.enabled) return 1;
    return amplitude(DEFAULT_ACCURACY.connectorDb * this.draws.fresh("connector", link, wiring).gaussian());
  }
}
