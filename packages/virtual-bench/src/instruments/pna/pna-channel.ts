import { ScpiError } from "../../scpi/errors.js";
import { Channel, type Segment, type Stretch, type Trace } from "../vna/channel.js";
import type { VnaModel } from "../vna/models.js";
import { parseParameter } from "../vna/parameters.js";
import type { CalSet } from "./calibration-state.js";
import { cutBandwidth } from "./model.js";

/** A trace, as the PNA numbers and spells it. */
export interface Measurement extends Trace {
  number: number;
  written: string;
}

/** `S21`, `S2_1`, `b3,1` (receiver 3, port 1 driving) or `a1,1`, or by the receivers' own names: `C,1` and `R1,1`. */
export function parseMeasured(written: string, model: VnaModel) {
  const text = written.replaceAll(" ", "");
  const ratio = /^S(\d)_?(\d)$/.exec(text);
  if (ratio) return parseParameter(`S${ratio[1]}${ratio[2]}`, model);
  const logical = text.replace(/^R(?=\d)/, "a").replace(/^[A-D](?=,|$)/, (letter) => `b${"ABCD".indexOf(letter) + 1}`);
  const wave = /^([ab]\d)(?:,(\d))?$/.exec(logical);
  if (!wave) throw new ScpiError(-224, written);
  return parseParameter(`${wave[1]}D${wave[2] ?? 1}`, model);
}

const presetPort = () => ({ extensionSeconds: 0, uncoupledDb: 0, offsetDb: 0 });

export class PnaChannel extends Channel {
  declare traces: Measurement[];
  declare selected: Measurement | undefined;
  override bandwidthHz = 100e3;
  override powerDbm = -5;
  override averages = 1;
  calSet: CalSet | undefined;
  mode = "CONT";
  groups = 1;
  /** What a sweep is slowed to, unless its time is automatic. */
  leastSeconds = 0;
  /** "LF Auto BW". No query shows the bandwidth that it leaves. */
  cutting = true;
  averagingOn = false;
  interpolating = true;
  automaticIf = true;
  ifHz = 9e6;
  extensionsOn = false;
  coupled = true;
  slopeOn = false;
  slopeDbPerGhz = 0;
  /** Whether each segment has its own. */
  segmentBandwidths = false;
  segmentPowers = false;
  readonly portSettings = this.ports.map(presetPort);

  own(port: number) {
    this.port(port);
    return this.portSettings[port - 1];
  }

  override stimulus(): Stretch[] {
    const inSegments = this.type === "SEGM";
    return super.stimulus().map((stretch) => {
      const settingHz = inSegments && !this.segmentBandwidths ? this.bandwidthHz : stretch.bandwidthHz;
      return {
        ...stretch,
        bandwidthHz: this.cutting ? cutBandwidth(settingHz, stretch.hertz) : settingHz,
        powerDbm: inSegments && !this.segmentPowers ? this.powerDbm : stretch.powerDbm,
      };
    });
  }

  override seconds(stimulus = this.stimulus()): number {
    return Math.max(super.seconds(stimulus), this.automaticTime ? 0 : this.leastSeconds);
  }

  /** One a point. */
  frequencies(): number[] {
    return this.stimulus().flatMap(({ hertz, start, end }) => Array<number>(end - start).fill(hertz));
  }

  presetSegment(): Segment {
    const { model, bandwidthHz, powerDbm } = this;
    return { startHz: model.minHz, stopHz: model.maxHz, points: 21, bandwidthHz, powerDbm };
  }

  /** Takes over the offsets that the last user left on the ports. */
  adoptOffsets(): void {
    for (const [index, { offsets }] of this.ports.entries()) {
      Object.assign(this.portSettings[index], { extensionSeconds: offsets.delaySeconds, offsetDb: offsets.powerDb });
      this.extensionsOn ||= offsets.delaySeconds !== 0;
      this.slopeDbPerGhz = offsets.slopeDbPerGhz;
    }
    this.slopeOn = this.slopeDbPerGhz !== 0;
  }

  /** Says the PNA's settings in the terms of the test set that all the VNAs share. The local oscillator is at RF + IF. */
  settle(): void {
    this.sideband = !this.automaticIf && this.ifHz < 0 ? "NEG" : "AUTO";
    for (const [index, { offsets }] of this.ports.entries()) {
      const { extensionSeconds, uncoupledDb, offsetDb } = this.portSettings[index];
      offsets.delaySeconds = this.extensionsOn ? extensionSeconds : 0;
      offsets.powerDb = offsetDb + (this.coupled ? 0 : uncoupledDb);
      offsets.slopeDbPerGhz = this.slopeOn ? this.slopeDbPerGhz : 0;
    }
  }
}
