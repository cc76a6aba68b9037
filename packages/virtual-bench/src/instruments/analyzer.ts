import { BOLTZMANN, fromDb, fromDbm, T0, toDbm } from "@noisewave/rf";
import { ofKind } from "../faults.js";
import { power } from "../physics/complex.js";
import { ripple } from "../physics/front-ends.js";
import type { Random } from "../physics/random.js";
import { presetFormat } from "../scpi/data-format.js";
import { ScpiDevice } from "../scpi/device.js";
import { ScpiError } from "../scpi/errors.js";
import type { Unit } from "../scpi/message.js";
import { ANALYZER_COMMANDS } from "./analyzer-commands.js";
import { type Lab, serialNumber } from "./lab.js";
import { spoil } from "./spoil.js";

/** The noise bandwidth of an ideal Gaussian filter, over its 3 dB width. */
export const ANALYZER_BANDWIDTH_RATIO = 1.0645;

const OVERLOAD_BIT = 4;

const preset = () => ({
  continuous: true,
  centreHz: 3.5e9,
  spanHz: 7e9,
  resolutionHz: 3e6,
  videoHz: 3e6,
  points: 691,
  count: 0,
  seconds: 0.02,
  traceMode: "WRIT",
  detector: "APE",
  unit: "DBM",
  offsetDb: 0,
  referenceDbm: -10,
  attenuationDb: 10,
  preamplifier: false,
  rmsMarker: false,
});

/** What a detector makes of `count` independent samples of noise with unit power. */
function detect(detector: string, count: number, random: Random): number {
  if (detector === "RMS") return random.gamma(count) / count;
  if (detector === "AVER") return ((count === 1 ? 1 : Math.PI / 4) * random.gamma(count)) / count;
  if (detector === "SAMP") return random.gamma(1);
  if (detector === "NEG") return random.gamma(1) / count;
  return -Math.log(-Math.expm1(Math.log(random.uniform()) / count));
}

/** An R&S FSV, with the noise source on its 28 V output. */
export class Analyzer extends ScpiDevice {
  readonly identity: string;
  override readonly options = ["B22"];
  settings = preset();
  format = presetFormat();
  #watts: Float64Array | undefined;

  constructor(readonly lab: Lab) {
    super();
    this.identity = `Rohde&Schwarz,FSV-7,${serialNumber(lab, "900003")},3.40.virtual`;
  }

  protected run(unit: Unit): unknown {
    return ANALYZER_COMMANDS.run(this, unit);
  }

  reset(): void {
    [this.settings, this.format, this.#watts] = [preset(), presetFormat(), undefined];
    this.lab.world.noiseSourceOn = false;
  }

  sweep(): void {
    const { world, clock } = this.lab;
    const { centreHz, spanHz, resolutionHz, points, seconds, detector, attenuationDb, preamplifier } = this.settings;
    const faults = this.lab.faults.next("analyzer");
    const frequencyHz = Array.from({ length: spanHz === 0 ? 1 : points }, (_, p) =>
      Math.max(1, centreHz + spanHz * (p / (points - 1) - 0.5)),
    );
    const waves = world.waves(frequencyHz);
    const tones = (world.wiring.parts.vna ? world.tones() : [])
      .filter(({ hertz }) => Math.abs(hertz - centreHz) < spanHz / 2 + 5 * resolutionHz)
      .map(({ port, hertz, watts }) => ({
        hertz,
        watts: watts * power(world.waves([hertz]).transfer("analyzer.1", `vna.${port}`, 0)),
      }));
    const ownKelvin = T0 * (fromDb((preamplifier ? 8 : 21) + attenuationDb) - 1);
    const wattsPerKelvin =
      BOLTZMANN * ANALYZER_BANDWIDTH_RATIO * resolutionHz * world.errors.noiseGain("analyzer", 1) * world.interference;
    const burst = fromDb(ofKind(faults, "interference")?.size ?? 0);
    const levels = frequencyHz.map((hertz, p) => {
      const gain = fromDb((preamplifier ? 1.4 : -0.6) + 0.7 * ripple(hertz, 21));
      const kelvin = waves.covariance("analyzer.1", "analyzer.1", p)[0] + ownKelvin;
      const heard = tones.map((tone) => tone.watts * 0.5 ** (((2 * (tone.hertz - hertz)) / resolutionHz) ** 2));
      return { noise: gain * burst * wattsPerKelvin * kelvin, tone: gain * heard.reduce((a, b) => a + b, 0) };
    });

    const random = world.jitter("analyzer", centreHz, spanHz, resolutionHz, seconds);
    const count = Math.max(1, (resolutionHz * seconds) / points);
    this.#watts = Float64Array.from({ length: points }, (_, p) => {
      const { noise, tone } = levels[spanHz === 0 ? 0 : p];
      return tone + noise * detect(detector, count, random);
    });
    const ceiling = fromDbm(this.settings.referenceDbm + 3);
    const overloaded = !!ofKind(faults, "overload") || levels.some(({ noise, tone }) => noise + tone > ceiling);
    this.flag(overloaded ? OVERLOAD_BIT : 0);
    spoil([this.#watts], faults, overloaded, 2);
    this.suffer(faults);
    this.begin(clock.spend(seconds * Math.max(1, this.settings.count)));
  }

  /** The last sweep, in watts. */
  trace(): Float64Array {
    if (this.settings.continuous) this.sweep();
    if (!this.#watts) throw new ScpiError(-230);
    return this.#watts;
  }

  shown(watts: number): number {
    const shifted = watts * fromDb(this.settings.offsetDb);
    return this.settings.unit === "WATT" ? shifted : toDbm(shifted);
  }
}
