import type { Terminal } from "@noisewave/core";
import { BOLTZMANN, fromDb, fromDbm, T0 } from "@noisewave/rf";
import type { Waves } from "../../physics/circuit.js";
import { amplitude, type Complex, plus, polar, power, scaled, times } from "../../physics/complex.js";
import {
  PHASE_AFTER_MIXERS,
  phaseBeforeMixers,
  receiverGain,
  referenceGain,
  sourceGain,
} from "../../physics/front-ends.js";
import type { PairNoise } from "../../physics/radiometer.js";
import type { Tone, World } from "../../physics/world.js";
import type { Lab } from "../lab.js";
import type { SensorHead } from "../sensor-head.js";
import { type Channel, PORTS, type Stretch } from "./channel.js";
import type { VnaModel } from "./models.js";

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

/** The waves that leave the test ports while `drive` drives. */
export function tonesOf(channel: Channel, drive: number, { hertz, powerDbm }: Stretch, world: World): Tone[] {
  return PORTS.filter((port) => channel.port(port).enabled && (port === drive || channel.port(port).permanent)).map(
    (port) => {
      const gain = channel.port(port).sourceCorrection ? 1 / world.errors.sensorGain : sourceGain(port, hertz) ** 2;
      return { port, hertz, watts: fromDbm(powerDbm) * gain };
    },
  );
}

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
    return Object.hasOwn(this.#world.wiring.parts, `receiver${port}`);
  }

  #terminal(port: number): Terminal {
    return this.preamplified(port) ? `receiver${port}.1` : `vna.${port}`;
  }

  /** With the attenuator and any power calibration. */
  gain(port: number): Complex {
    const { attenuationDb, receiverCorrection } = this.channel.port(port);
    const raw = receiverGain(port, this.preamplified(port), this.#loSign, this.stretch.hertz);
    const corrected = Math.sqrt(this.#world.errors.sensorGain / power(raw));
    return scaled(raw, receiverCorrection ? corrected : amplitude(-attenuationDb));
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
    return this.tones.reduce<Complex>(
      (sum, tone) =>
        plus(sum, scaled(waves.transfer(this.#terminal(port), `vna.${tone.port}`, point), Math.sqrt(tone.watts))),
      [0, 0],
    );
  }

  /** The level at the mixer, for telling an overload. */
  level(port: number): number {
    const gain = power(receiverGain(port, this.preamplified(port), 1, this.stretch.hertz));
    return power(this.incident(port)) * gain * fromDb(-this.channel.port(port).attenuationDb);
  }

  #wattsPerKelvin(port: number): number {
    const gain = power(this.gain(port)) * this.#world.errors.noiseGain("vna", port);
    return BOLTZMANN * this.#noiseBandwidthHz * gain * this.truth.interference;
  }

  /** Over both sidebands. */
  noise(port: number): number {
    const terminal = this.#terminal(port);
    const attenuation = fromDb(this.channel.port(port).attenuationDb);
    const leak = this.tones.reduce(
      (sum, { watts }) => sum + LEAK.kelvin + (LEAK.share * watts) / (BOLTZMANN * this.#noiseBandwidthHz),
      0,
    );
    const own = this.preamplified(port)
      ? leak + (DIRECT_ACCESS_K * (attenuation - 1)) / PREAMPLIFIER_GAIN
      : TEST_PORT_K * attenuation;
    return this.#wattsPerKelvin(port) * (this.truth.waves.covariance(terminal, terminal, this.truth.point)[0] + own);
  }

  /** The image sideband arrives conjugated, so ⟨x3·x4*⟩ = |g3·g4|·e^(±jα)·Re(C34·e^(jφ)): half of C34 is lost. */
  pair(): PairNoise {
    const { waves, point } = this.truth;
    const c34 = waves.covariance(this.#terminal(3), this.#terminal(4), point);
    const [heard] = times(c34, polar(1, phaseBeforeMixers(this.stretch.hertz)));
    const size = this.vna.simultaneous ? heard * Math.sqrt(this.#wattsPerKelvin(3) * this.#wattsPerKelvin(4)) : 0;
    return { first: this.noise(3), second: this.noise(4), cross: polar(size, this.#loSign * PHASE_AFTER_MIXERS) };
  }
}
