import { fromDb } from "@noisewave/rf";
import type { Random } from "../../physics/random.js";
import { CommandTable } from "../../scpi/commands.js";
import { ScpiError } from "../../scpi/errors.js";
import type { Unit } from "../../scpi/message.js";
import { Analyzer } from "../analyzer.js";
import { detect, type Level } from "../analyzer-input.js";
import { type Lab, serialNumber } from "../lab.js";

const EULER = 0.5772156649;
const LOW_BAND_HZ = 3.6e9;
/** The most that noise floor extension takes off a point. */
const MOST_EXTENSION = fromDb(12);

/** What the average detector takes the mean of. */
export type Scale = "power" | "voltage" | "log";

export interface SweptModel {
  driver: string;
  /** `*IDN?` up to the serial number. */
  name: string;
  firmware: string;
  options: readonly string[];
  maxHz: number;
  /** The resolution filter's noise bandwidth over its width. */
  bandwidthRatio: number;
  preset: { points: number; resolutionHz: number; detector: string; scale: Scale };
  /** Whether it has a 28 V output, and noise floor extension, which is then on at power-on. */
  xSeries?: boolean;
  commands: CommandTable<SweptAnalyzer>;
}

/**
 * The mean of `count` samples of noise with unit power, as a power. A Rayleigh voltage has the mean √π/2 (−1.05 dB) and the
 * variance 1 − π/4. The logarithm of its power has the mean −γ (−2.51 dB) and the variance π²/6.
 */
function mean(scale: Scale, count: number, random: Random): number {
  if (scale === "power" || count === 1) return detect("RMS", count, random);
  const scatter = random.gaussian() / Math.sqrt(count);
  if (scale === "log") return Math.exp(-EULER + (Math.PI / Math.sqrt(6)) * scatter);
  return (Math.sqrt(Math.PI) / 2 + Math.sqrt(1 - Math.PI / 4) * scatter) ** 2;
}

/** A Keysight, Siglent or Rigol analyzer. It hears what the FSV hears, and detects it in its own way. */
export class SweptAnalyzer extends Analyzer {
  override readonly identity: string;
  override readonly options: readonly string[];
  readonly kept = new Map<string, string>();
  scale: Scale = "log";
  filterWidth = "DB3";
  preamplifierOn = false;
  preamplifierBand = "FULL";
  /** No preset changes it. */
  floorExtension: boolean;
  #points = 0;

  constructor(
    lab: Lab,
    readonly model: SweptModel,
    port: Analyzer["port"],
  ) {
    super(lab, new CommandTable([]), port);
    this.identity = [model.name, serialNumber(lab, "900009"), model.firmware].join(",");
    this.options = model.options;
    this.floorExtension = model.xSeries === true;
    this.reset();
  }

  protected override run(unit: Unit): unknown {
    return this.model.commands.run(this, unit);
  }

  override reset(): void {
    super.reset();
    this.format.order = "NORM";
    this.presetMeasurement();
  }

  presetMeasurement(): void {
    const { maxHz, preset } = this.model;
    const { scale, ...settings } = preset;
    Object.assign(this.settings, settings, { centreHz: maxHz / 2, spanHz: maxHz, seconds: 1e-3, referenceDbm: 0 });
    Object.assign(this.settings, { attenuationDb: 10, videoHz: settings.resolutionHz });
    Object.assign(this, { scale, filterWidth: "DB3", preamplifierOn: false, preamplifierBand: "LOW" });
    this.kept.clear();
  }

  protected override get bandwidthRatio(): number {
    return this.filterWidth === "NOIS" ? 1 : this.model.bandwidthRatio;
  }

  override sweep(): void {
    const outOfBand = this.model.xSeries && this.preamplifierBand === "LOW" && this.settings.centreHz > LOW_BAND_HZ;
    this.settings.preamplifier = this.preamplifierOn && !outOfBand;
    this.#points = 0;
    super.sweep();
    if (this.status.overload) this.report(new ScpiError(-231, "Input overload"));
  }

  /** The normal detector shows the highest and the lowest sample in turn. */
  #detect(count: number, random: Random): number {
    const { detector } = this.settings;
    if (detector === "AVER") return mean(this.scale, count, random);
    if (detector === "RAV") return mean("power", count, random);
    if (detector === "NORM") return detect(this.#points++ % 2 === 0 ? "POS" : "NEG", count, random);
    return detect(detector, count, random);
  }

  /** Noise floor extension subtracts what the analyzer reads of a load, which leaves next to nothing of a cold source. */
  protected override detected({ noise, tone, floor }: Level, count: number, random: Random): number {
    const watts = tone + noise * this.#detect(count, random);
    return this.floorExtension ? Math.max(watts - floor, watts / MOST_EXTENSION) : watts;
  }

  /** The last sweep, in the display's unit. */
  shownTrace(): Float64Array {
    return this.trace().map((watts) => this.shown(watts));
  }
}
