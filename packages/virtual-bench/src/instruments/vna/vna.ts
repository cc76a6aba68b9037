import { fromDb } from "@noisewave/rf";
import { ofKind } from "../../faults.js";
import type { CommandTable } from "../../scpi/commands.js";
import { presetFormat } from "../../scpi/data-format.js";
import { ScpiDevice } from "../../scpi/device.js";
import { ScpiError } from "../../scpi/errors.js";
import type { Unit } from "../../scpi/message.js";
import { type Lab, serialNumber } from "../lab.js";
import type { SensorHead } from "../sensor-head.js";
import { spoil } from "../spoil.js";
import { Channel } from "./channel.js";
import type { VnaModel } from "./models.js";
import { leaveOver } from "./offsets.js";
import { parseParameter } from "./parameters.js";
import { tonesOf } from "./source.js";
import { fillTraces } from "./sweep.js";

const MOST_CHANNELS = 32;
const OVERLOAD_BIT = 8;

/** An R&S four-port VNA. Like a real one, it starts with its source on and sweeping. */
export class Vna extends ScpiDevice {
  readonly identity: string;
  readonly serial: string;
  override readonly options: readonly string[];
  readonly channels = new Map<number, Channel>();
  rfOn = true;
  format = presetFormat();
  scope = "ALL";
  display = "OFF";
  /** The source rests where this channel's sweep ends. */
  active = 1;
  /** Of its disk. Default: its home. */
  folder: string | undefined;
  meterDefinition: string[];

  constructor(
    readonly lab: Lab,
    readonly model: VnaModel,
    private readonly commands: CommandTable<Vna>,
    readonly simultaneous: boolean,
    readonly sensor: SensorHead | undefined,
  ) {
    super();
    this.serial = serialNumber(lab, model.serial);
    this.identity = [model.vendor, model.model, this.serial, model.firmware].join(",");
    this.options = model.options;
    this.meterDefinition = ["Pmtr 1", "NRP-Z55", "USB", sensor?.serial ?? ""];
    lab.world.tones = () => {
      const channel = this.channels.get(this.active);
      if (!this.rfOn || !channel) return [];
      const stimulus = channel.stimulus();
      return tonesOf(channel, channel.drives().at(-1) ?? 1, stimulus[stimulus.length - 1], lab.world);
    };
    this.reset();
    leaveOver(this.channel(1).ports, lab.world.flaws.planted.leftOver);
  }

  protected run(unit: Unit): unknown {
    return this.commands.run(this, unit);
  }

  reset(): void {
    this.channels.clear();
    [this.rfOn, this.format, this.scope, this.active] = [true, presetFormat(), "ALL", 1];
    const channel = this.channel(1);
    channel.selected = { name: "Trc1", parameter: parseParameter("S21", this.model), format: "MLOG" };
    channel.traces.push(channel.selected);
  }

  /** Naming a channel creates it, with the offsets of the active one. */
  channel(number: number): Channel {
    let channel = this.channels.get(number);
    if (channel) return channel;
    if (number < 1 || number > MOST_CHANNELS) throw new ScpiError(-114, `channel ${number}`);
    channel = new Channel(this.model);
    if (this.model.dialect === "zva") channel.continuous = this.channels.values().next().value?.continuous ?? true;
    for (const [index, { offsets }] of this.channels.get(this.active)?.ports.entries() ?? []) {
      channel.ports[index].offsets = structuredClone(offsets);
    }
    this.channels.set(number, channel);
    return channel;
  }

  meter(): SensorHead {
    if (!this.sensor) throw new ScpiError(-241, "no power meter is connected");
    return this.sensor;
  }

  sweep(numbers: readonly number[]): void {
    const { world, faults, clock } = this.lab;
    const channels = numbers.map((number) => this.channel(number));
    const stimuli = channels.map((channel) => channel.stimulus());
    for (const [index, { type }] of channels.entries()) {
      if (type !== "SEGM" || this.model.dialect !== "znx") continue;
      const frequencies = new Set(stimuli[index].map(({ hertz }) => hertz));
      if (frequencies.size < 2) throw new ScpiError(-221, "a segmented sweep needs two different frequencies");
    }
    const traces = channels.flatMap((channel) => channel.traces);
    const metering = traces.some(({ parameter }) => parameter.kind === "meter");
    const struck = faults.next(metering ? "powerSensor" : "vna", this.rfOn ? "interference" : undefined);
    const interference = world.interference * fromDb(ofKind(struck, "interference")?.size ?? 0);
    let overloaded = ofKind(struck, "overload") !== undefined;
    let seconds = 0;
    for (const [index, channel] of channels.entries()) {
      overloaded = fillTraces(this, channel, stimuli[index], interference) || overloaded;
      seconds += channel.count * channel.seconds(stimuli[index]);
    }
    const receiving = traces.filter(({ parameter }) => parameter.kind !== "a");
    spoil(
      (receiving.length > 0 ? receiving : traces).flatMap(({ data }) => (data ? [data] : [])),
      struck,
      overloaded,
      1,
    );
    this.flag(overloaded ? OVERLOAD_BIT : 0);
    this.active = numbers.at(-1) ?? this.active;
    this.suffer(struck);
    this.begin(clock.spend(seconds));
  }
}
