import { fromDb, fromDbm, toDbm } from "@noisewave/rf";
import { ofKind } from "../faults.js";
import type { Random } from "../physics/random.js";
import type { CommandTable } from "../scpi/commands.js";
import { presetFormat } from "../scpi/data-format.js";
import { ScpiDevice } from "../scpi/device.js";
import { ScpiError } from "../scpi/errors.js";
import type { Unit } from "../scpi/message.js";
import { detect, type Level, levelsAt } from "./analyzer-input.js";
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

/** An R&S FSV, with the noise source on its 28 V output. */
export class Analyzer extends ScpiDevice {
  readonly identity: string;
  override readonly options: readonly string[] = ["B22"];
  settings = preset();
  format = presetFormat();
  #watts: Float64Array | undefined;

  /** `port` is what its 28 V output switches: the bench's noise source, or nothing if a supply feeds that. */
  constructor(
    readonly lab: Lab,
    private readonly commands: CommandTable<Analyzer>,
    readonly port: { noiseSourceOn: boolean },
  ) {
    super();
    this.identity = `Rohde&Schwarz,FSV-7,${serialNumber(lab, "900003")},3.40.virtual`;
  }

  protected run(unit: Unit): unknown {
    return this.commands.run(this, unit);
  }

  reset(): void {
    [this.settings, this.format, this.#watts] = [preset(), presetFormat(), undefined];
    this.port.noiseSourceOn = false;
  }

  protected get bandwidthRatio(): number {
    return ANALYZER_BANDWIDTH_RATIO;
  }

  /** One point of the trace in watts, from `count` independent samples. */
  protected detected({ noise, tone }: Level, count: number, random: Random): number {
    return tone + noise * detect(this.settings.detector, count, random);
  }

  sweep(): void {
    const { world, clock } = this.lab;
    const { centreHz, spanHz, resolutionHz, points, seconds, attenuationDb, preamplifier } = this.settings;
    const faults = this.lab.faults.next("analyzer");
    const frequencyHz = Array.from({ length: spanHz === 0 ? 1 : points }, (_, p) =>
      Math.max(1, centreHz + spanHz * (p / Math.max(1, points - 1) - 0.5)),
    );
    const { bandwidthRatio } = this;
    const levels = levelsAt(world, { frequencyHz, resolutionHz, bandwidthRatio, attenuationDb, preamplifier, faults });
    const random = world.jitter("analyzer", centreHz, spanHz, resolutionHz, seconds);
    const count = Math.max(1, (resolutionHz * seconds) / points);
    this.#watts = Float64Array.from({ length: points }, (_, p) =>
      this.detected(levels[spanHz === 0 ? 0 : p], count, random),
    );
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
