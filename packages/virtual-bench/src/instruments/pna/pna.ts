import { Z0 } from "@noisewave/rf";
import { amplitude } from "../../physics/complex.js";
import { CommandTable } from "../../scpi/commands.js";
import { ScpiError } from "../../scpi/errors.js";
import type { Unit } from "../../scpi/message.js";
import type { Lab } from "../lab.js";
import type { Stretch } from "../vna/channel.js";
import type { VnaModel } from "../vna/models.js";
import { type Parameter, parseParameter } from "../vna/parameters.js";
import { sourceAttenuationDb } from "../vna/source.js";
import { Vna } from "../vna/vna.js";
import { GuidedCalibration } from "./calibration-state.js";
import { type Measurement, PnaChannel, parseMeasured } from "./pna-channel.js";

const MOST_CHANNELS = 200;
const MOST_MEASUREMENTS = 580;
const ROOT_MILLIWATTS_A_VOLT = Math.sqrt(1000 / Z0);
/** From this IF bandwidth up, a receiver's level shifts. */
const WIDE_IF = { hertz: 1e6, shiftDb: 1 };
/** The source attenuator's true value is this much over its nominal one, by which the reference wave is offset. */
const ATTENUATOR_EXCESS = 0.01;

/** A Keysight PNA-X on the test set of the R&S VNAs. At power-on it sweeps S11, and gives binary data big-endian. */
export class Pna extends Vna {
  declare readonly channels: Map<number, PnaChannel>;
  // `reset` sets these, and the constructor of `Vna` calls it.
  declare kept: Map<string, string>;
  declare triggerSource: string;
  declare snpFormat: string;
  /** No preset changes these. */
  readonly preferences = { overloadWarnings: true, receiverOffset: true, sourceOffset: true };
  readonly guided = new GuidedCalibration();
  readonly unlevelled = { condition: false, event: false };

  constructor(
    lab: Lab,
    model: VnaModel,
    private readonly table: CommandTable<Pna>,
    simultaneous: boolean,
  ) {
    super(lab, model, new CommandTable([]), simultaneous, undefined);
    this.channel(1).adoptOffsets();
  }

  protected override run(unit: Unit): unknown {
    const answer = this.table.run(this, unit);
    if (!unit.query) for (const channel of this.channels.values()) channel.settle();
    return answer;
  }

  override reset(): void {
    this.channels.clear();
    Object.assign(this, { rfOn: true, scope: "ALL", active: 1, triggerSource: "IMM", snpFormat: "AUTO" });
    this.format = { bits: 0, order: "NORM" };
    this.kept = new Map();
    this.channel(1).selected = this.define(1, 1, "S11");
  }

  override channel(number: number): PnaChannel {
    if (number < 1 || number > MOST_CHANNELS) throw new ScpiError(-114, `channel ${number}`);
    const channel = this.channels.get(number) ?? new PnaChannel(this.model);
    this.channels.set(number, channel);
    return channel;
  }

  get measurements(): Measurement[] {
    return [...this.channels.values()].flatMap((channel) => channel.traces);
  }

  define(channelNumber: number, number: number, written: string, name?: string): Measurement {
    const parameter = parseMeasured(written, this.model);
    const measurement = { name: name ?? `CH${channelNumber}_${written.replace(/\W/g, "_")}_${number}`, number };
    if (number < 1 || number > MOST_MEASUREMENTS) throw new ScpiError(-114, `measurement ${number}`);
    if (this.measurements.some((other) => other.number === number || other.name === measurement.name)) {
      throw new ScpiError(-221, "duplicate measurement");
    }
    const channel = this.channel(channelNumber);
    channel.traces.push({ ...measurement, written, parameter, format: "MLOG" });
    return channel.traces[channel.traces.length - 1];
  }

  /** The numbers are unique in the instrument, so the measurement decides which channel is meant. */
  find(number: number): { channelNumber: number; channel: PnaChannel; measurement: Measurement } {
    for (const [channelNumber, channel] of this.channels) {
      const measurement = channel.traces.find((trace) => trace.number === number);
      if (measurement) return { channelNumber, channel, measurement };
    }
    throw new ScpiError(-114, `measurement ${number} not found`);
  }

  /** Sweeps those of these channels that accept a trigger. After a single sweep or a group, a channel holds. */
  trigger(numbers: readonly number[]): void {
    const ready = numbers.filter((number) => this.channel(number).mode !== "HOLD");
    if (ready.length > 0) this.sweep(ready);
    for (const channel of ready.map((number) => this.channel(number))) {
      if (channel.mode !== "CONT") channel.mode = "HOLD";
    }
  }

  /** Leaves the waves in √mW. An average of one receiver is of its magnitudes, which does not lower the noise. */
  override sweep(numbers: readonly number[]): void {
    const channels = numbers.map((number) => this.channel(number));
    const waves = (channel: PnaChannel) => channel.traces.filter(({ parameter }) => parameter.kind !== "s");
    for (const channel of channels) {
      const detector = channel.averagingOn && channel.averages > 1 ? "AMP" : "SAM";
      channel.detectorSeconds = channel.averages / channel.bandwidthHz;
      for (const trace of waves(channel)) {
        const { kind, port, drive } = trace.parameter;
        trace.parameter = parseParameter(`${kind}${port}D${drive}${detector}`, this.model);
      }
    }
    super.sweep(numbers);
    for (const channel of channels) {
      const stimulus = channel.stimulus();
      for (const { parameter, data = new Float64Array() } of waves(channel)) {
        for (const stretch of stimulus) {
          const factor = ROOT_MILLIWATTS_A_VOLT * amplitude(this.#shownDb(channel, parameter, stretch));
          for (let at = 2 * stretch.start; at < 2 * stretch.end; at++) data[at] *= factor;
        }
      }
    }
    this.unlevelled.condition = this.rfOn && channels.some(isUnlevelled);
    this.unlevelled.event ||= this.unlevelled.condition;
    if (this.status.overload && this.preferences.overloadWarnings)
      this.report(new ScpiError(-231, "Receiver overload"));
  }

  /** What the PNA shows of a wave, over what the shared test set gives. */
  #shownDb(channel: PnaChannel, { kind, port }: Parameter, { bandwidthHz, powerDbm }: Stretch): number {
    const { receiverOffset, sourceOffset } = this.preferences;
    const shiftDb = bandwidthHz >= WIDE_IF.hertz ? WIDE_IF.shiftDb : 0;
    if (kind === "b") return shiftDb + (receiverOffset ? channel.port(port).attenuationDb : 0);
    const nominalDb = sourceAttenuationDb(channel, port, powerDbm);
    return shiftDb + nominalDb * (ATTENUATOR_EXCESS + (sourceOffset ? 0 : 1));
  }
}

function isUnlevelled(channel: PnaChannel): boolean {
  const { least = -Infinity, most = Infinity } = channel.model.generatorDbm ?? {};
  return channel.drives().some((port) => {
    const wantedDbm = channel.powerDbm + channel.port(port).offsets.powerDb;
    const generatorDbm = wantedDbm + sourceAttenuationDb(channel, port, wantedDbm);
    return channel.port(port).enabled && (generatorDbm < least || generatorDbm > most);
  });
}
