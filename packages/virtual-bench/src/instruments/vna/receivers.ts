import type { Terminal } from "@noisewave/core";
import { BOLTZMANN, fromDb, T0 } from "@noisewave/rf";
import { amplitude, type Complex, plus, polar, power, scaled, times } from "../../physics/complex.js";
import { leads, PHASE_AFTER_MIXERS, phaseBeforeMixers, receiverGain, referenceGain } from "../../physics/front-ends.js";
import type { PairNoise } from "../../physics/radiometer.js";
import type { Waves } from "../../physics/waves.js";
import type { Tone, World } from "../../physics/world.js";
import type { Lab } from "../lab.js";
import type { SensorHead } from "../sensor-head.js";
import type { Channel, Stretch } from "./channel.js";
import type { VnaModel } from "./models.js";
import { tonesOf } from "./source.js";

/** What a sweep needs to know of its VNA. */
export interface TestSet {
  readonly lab: Lab;
  readonly model: VnaModel;
  readonly rfOn: boolean;
  readonly simultaneous: boolean;
  meter(): SensorHead;
}

const TEST_PORT_K = T0 * fromDb(42);
const DIRECT_ACCESS_K = T0 * fromDb(30);
const PREAMPLIFIER_GAIN = fromDb(25);
/** A running source reaches the preamplifiers past the wiring: as a floor, and as a share of its power. */
const LEAK = { kelvin: 400, share: fromDb(-80) };
/** The reference receiver taps the source before its attenuator, so it is quiet at any level. */
const REFERENCE_NOISE = fromDb(-90);
const HIGH_SELECTIVITY = 0.82;

/** What the VNA's receivers hear during one stretch of a sweep, in √W and W as the instrument reports them. */
export class Receivers {
  readonly tones: Tone[];
  readonly #world: World;
  readonly #noiseBandwidthHz: number;
  readonly #loSign: number;

  constructor(
    private readonly vna: TestSet,
    private readonly channel: Channel,
    drive: number,
    private readonly stretch: Stretch,
    private readonly truth: { waves: Waves; point: number; interference: number },
  ) {
    this.#world = vna.lab.world;
    this.tones = vna.rfOn ? tonesOf(channel, drive, stretch, this.#world) : [];
    const ratio = vna.model.noiseBandwidthRatio * (channel.selectivity === "HIGH" ? HIGH_SELECTIVITY : 1);
    this.#noiseBandwidthHz = 2 * ratio * stretch.bandwidthHz;
    this.#loSign = channel.sideband === "NEG" ? -1 : 1;
  }

  preamplified(port: number): boolean {
    return this.#world.preamplified(port);
  }

  #terminal(port: number): Terminal {
    return Object.hasOwn(this.#world.wiring.parts, `receiver${port}`) ? `receiver${port}.1` : `vna.${port}`;
  }

  /** With the attenuator, any power calibration, and the drift so far. */
  gain(port: number): Complex {
    const { attenuationDb, receiverCorrection } = this.channel.port(port);
    const raw = receiverGain(port, this.preamplified(port), this.#loSign, this.stretch.hertz);
    const corrected = Math.sqrt(this.#world.errors.sensorGain / power(raw));
    const drift = Math.sqrt(this.#world.drift(`vna ${port}`));
    return scaled(raw, (receiverCorrection ? corrected : amplitude(-attenuationDb)) * drift);
  }

  /** The tone as the receiver reports it, after a preamplifier's compression and the detector's non-linearity. */
  tone(port: number): Complex {
    const { flaws } = this.#world;
    const wave = this.incident(port);
    const compression = this.preamplified(port) ? 1 / (1 + power(wave) / flaws.saturationW("receivers", port)) : 1;
    return scaled(times(this.gain(port), wave), Math.sqrt(compression * flaws.linearity("vna", power(wave))));
  }

  emitted(port: number): number {
    return Math.sqrt(this.tones.find((tone) => tone.port === port)?.watts ?? 0);
  }

  reference(port: number): { tone: Complex; noise: number } {
    const raw = referenceGain(port, this.stretch.hertz);
    const corrected = Math.sqrt(this.#world.errors.sensorGain / power(raw));
    const tone = scaled(raw, this.emitted(port) * (this.channel.port(port).sourceCorrection ? corrected : 1));
    return { tone, noise: REFERENCE_NOISE * power(tone) || BOLTZMANN * TEST_PORT_K * this.#noiseBandwidthHz };
  }

  /** The true wave into the receiver's input. */
  incident(port: number): Complex {
    const { waves, point } = this.truth;
    return this.tones
      .map(({ port: from, watts }) =>
        scaled(waves.transfer(this.#terminal(port), `vna.${from}`, point, watts), Math.sqrt(watts)),
      )
      .reduce(plus, [0, 0]);
  }

  /** The level at the mixer, for telling an overload. */
  level(port: number): number {
    const gain = power(receiverGain(port, this.preamplified(port), 1, this.stretch.hertz));
    return power(this.incident(port)) * gain * fromDb(-this.channel.port(port).attenuationDb);
  }

  /** Referred to the receiver's input. */
  #kelvin(port: number): number {
    const terminal = this.#terminal(port);
    const attenuation = fromDb(this.channel.port(port).attenuationDb);
    const leak = this.tones.reduce(
      (sum, { watts }) => sum + LEAK.kelvin + (LEAK.share * watts) / (BOLTZMANN * this.#noiseBandwidthHz),
      0,
    );
    const own = this.preamplified(port)
      ? leak + (DIRECT_ACCESS_K * (attenuation - 1)) / PREAMPLIFIER_GAIN
      : TEST_PORT_K * attenuation;
    return this.truth.waves.covariance(terminal, terminal, this.truth.point)[0] + own;
  }

  #wattsPerKelvin(port: number): number {
    const { errors, flaws } = this.#world;
    const linearity = flaws.linearity("vna", BOLTZMANN * this.#noiseBandwidthHz * this.#kelvin(port));
    const gain = power(this.gain(port)) * errors.noiseGain("vna", port) * flaws.bandwidth * linearity;
    return BOLTZMANN * this.#noiseBandwidthHz * gain * this.truth.interference;
  }

  /** Over both sidebands. */
  noise(port: number): number {
    return this.#wattsPerKelvin(port) * this.#kelvin(port);
  }

  /**
   * The image sideband arrives conjugated, so ⟨x3·x4*⟩ = |g3·g4|·e^(±jα)·Re(C34·e^(jφ)): half of C34 is lost. Any other
   * two receivers do the same, with the difference of their leads.
   */
  pair(first = 3, second = 4): PairNoise {
    const { waves, point } = this.truth;
    const lead = leads(first, this.preamplified(first)) - leads(second, this.preamplified(second));
    const cross = waves.covariance(this.#terminal(first), this.#terminal(second), point);
    const [heard] = times(cross, polar(1, lead * phaseBeforeMixers(this.stretch.hertz)));
    const gain = Math.sqrt(this.#wattsPerKelvin(first) * this.#wattsPerKelvin(second));
    return {
      first: this.noise(first),
      second: this.noise(second),
      cross: polar(this.vna.simultaneous ? heard * gain : 0, lead * this.#loSign * PHASE_AFTER_MIXERS),
    };
  }
}
