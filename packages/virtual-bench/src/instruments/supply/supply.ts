import { fromDb } from "@noisewave/rf";
import { ofKind } from "../../faults.js";
import type { CommandTable } from "../../scpi/commands.js";
import { ScpiDevice } from "../../scpi/device.js";
import { ScpiError } from "../../scpi/errors.js";
import type { Unit } from "../../scpi/message.js";
import { MISSING } from "../../scpi/values.js";
import type { Lab } from "../lab.js";
import {
  AMPLIFIER_RAIL,
  type Delivered,
  delivered,
  firesNoiseSource,
  NOISE_SOURCE,
  type Output,
  powersAmplifier,
} from "./loads.js";

/** Of one reading. */
const SCATTER = { volts: 3e-4, amps: 1e-5 };
const READING_SECONDS = 0.02;

export interface Rating {
  minVolts: number;
  maxVolts: number;
  maxAmps: number;
  /** The limit at power-on. */
  presetAmps: number;
}

export interface SupplyModel {
  driver: string;
  /** `*IDN?` up to the serial number. */
  name: string;
  firmware: string;
  channels: readonly Rating[];
  /** Whether one more switch stands between all the channels and their terminals. */
  hasMaster?: boolean;
  commands: CommandTable<Supply>;
}

/** What the channels are wired to. */
export interface SupplyWiring {
  /** All but the noise source's are rails of the amplifier. */
  amplifier: boolean;
  noiseSourceChannel?: number;
}

const presetMeter = () => ({
  source: "VOLT",
  sourceAmps: 0,
  limitVolts: 21,
  functions: ["CURR"],
  concurrent: true,
  autoRange: true,
  rangeAmps: 1e-4,
  elements: ["VOLT", "CURR", "RES", "TIME", "STAT"],
  readBack: true,
  autoOff: false,
});

/** A DC supply of any maker. At power-on every output is off, at 0 V. */
export class Supply extends ScpiDevice {
  readonly identity: string;
  readonly kept = new Map<string, string>();
  outputs: Output[] = [];
  selected = 1;
  master = true;
  /** What only a source-measure unit has. */
  meter = presetMeter();
  #amplifierAmps = AMPLIFIER_RAIL.amps;
  #powering = false;

  constructor(
    readonly lab: Lab,
    readonly model: SupplyModel,
    serial: string,
    private readonly wiring: SupplyWiring,
  ) {
    super();
    this.identity = [model.name, serial, model.firmware].join(",");
    if (wiring.amplifier) lab.world.supplyOn = () => this.#powering;
    this.reset();
  }

  protected run(unit: Unit): unknown {
    try {
      return this.model.commands.run(this, unit);
    } finally {
      this.#feed();
    }
  }

  reset(): void {
    this.outputs = this.model.channels.map(({ presetAmps }) => ({ on: false, volts: 0, limitAmps: presetAmps }));
    this.selected = 1;
    this.master = !this.model.hasMaster;
    this.meter = presetMeter();
    this.kept.clear();
  }

  output(channel = this.selected): Output {
    const output = this.outputs[channel - 1];
    if (!output) throw new ScpiError(-222, `channel ${channel}`);
    return output;
  }

  delivered(channel = this.selected): Delivered {
    const { source, sourceAmps, limitVolts, autoRange, rangeAmps } = this.meter;
    const output = this.output(channel);
    const on = output.on && this.master;
    const rail = { ...AMPLIFIER_RAIL, amps: this.wiring.amplifier ? this.#amplifierAmps : 0 };
    const load = channel === this.wiring.noiseSourceChannel ? NOISE_SOURCE : rail;
    if (source === "CURR") {
      const got = delivered({ on, volts: Math.sign(sourceAmps) * limitVolts, limitAmps: Math.abs(sourceAmps) }, load);
      return { ...got, limited: on && sourceAmps !== 0 && !got.limited };
    }
    // A fixed range of measurement limits the current too.
    const limitAmps = autoRange ? output.limitAmps : Math.min(output.limitAmps, 1.05 * rangeAmps);
    return delivered({ on, volts: output.volts, limitAmps }, load);
  }

  /** Every channel. */
  get state(): Delivered[] {
    return this.outputs.map((_, index) => this.delivered(index + 1));
  }

  measureVolts(channel = this.selected): number {
    return this.#read(channel, "volts");
  }

  /** The measurement that faults count and strike. */
  measureAmps(channel = this.selected): number {
    const faults = this.wiring.amplifier ? this.lab.faults.next("supply") : [];
    this.#amplifierAmps *= fromDb(ofKind(faults, "current-change")?.size ?? 0);
    this.suffer(faults);
    return ofKind(faults, "missing-value") ? MISSING : this.#read(channel, "amps");
  }

  #read(channel: number, quantity: "volts" | "amps"): number {
    const got = this.delivered(channel);
    this.begin(this.lab.clock.spend(READING_SECONDS));
    if (!got.on) return 0;
    return got[quantity] + SCATTER[quantity] * this.lab.world.draws.fresh("supply", channel, quantity).gaussian();
  }

  #feed(): void {
    const { world } = this.lab;
    const { noiseSourceChannel } = this.wiring;
    if (noiseSourceChannel) world.noiseSourceOn = firesNoiseSource(this.delivered(noiseSourceChannel));
    const powering = powersAmplifier(this.state.filter((_, index) => index + 1 !== noiseSourceChannel));
    if (powering === this.#powering) return;
    this.#powering = powering;
    world.changed();
  }
}
