import { z } from "zod";
import { ScpiError } from "../../scpi/errors.js";
import type { VnaModel } from "./models.js";
import { presetOffsets } from "./offsets.js";
import type { Parameter } from "./parameters.js";

export const PORTS = [1, 2, 3, 4];

export const calibration = z.object({
  ports: z.array(z.number()),
  startHz: z.number(),
  stopHz: z.number(),
  points: z.number(),
  /** Left out, the points are evenly spaced. */
  frequencyHz: z.array(z.number()).optional(),
});
export type Calibration = z.infer<typeof calibration>;

export interface Trace {
  name: string;
  parameter: Parameter;
  format: string;
  /** Of the last sweep: real and imaginary parts in turn. */
  data?: Float64Array;
}

export interface Segment {
  startHz: number;
  stopHz: number;
  points: number;
  bandwidthHz: number;
  powerDbm: number;
}

/** The points from `start` up to `end` of a sweep, which are all alike. */
export interface Stretch {
  hertz: number;
  bandwidthHz: number;
  powerDbm: number;
  start: number;
  end: number;
}

const presetPort = () => ({
  enabled: true,
  permanent: false,
  attenuationDb: 0,
  sourceAttenuationDb: 0,
  sourceAttenuation: "AUTO",
  ifGain: "AUTO",
  referenceIfGain: "AUTO",
  offsets: presetOffsets(),
  sourceCalibrated: false,
  sourceCorrection: false,
  receiverCalibrated: false,
  receiverCorrection: false,
});

export function spaced(startHz: number, stopHz: number, points: number): number[] {
  return Array.from({ length: points }, (_, p) =>
    p === 0 ? startHz : startHz + ((stopHz - startHz) * p) / (points - 1),
  );
}

export class Channel {
  continuous = true;
  measuring = true;
  trigger = "IMM";
  type = "LIN";
  startHz: number;
  stopHz: number;
  fixedHz = 1e9;
  points = 201;
  count = 1;
  averaging = false;
  averages = 10;
  bandwidthHz = 10e3;
  selectivity = "NORM";
  detectorSeconds = 0.01;
  powerDbm = -10;
  sideband = "AUTO";
  segments: Segment[] = [];
  readonly ports: ReturnType<typeof presetPort>[];
  traces: Trace[] = [];
  selected: Trace | undefined;
  /** The traces of the S-parameter group, row by row. */
  group: Trace[] = [];
  calibration: Calibration | undefined;
  calibrationName = "";
  correction = false;
  waveCorrection = false;
  factoryCorrection = true;
  conversion = "FUND";
  automaticTime = true;
  /** The switches of virtual networks that change nothing. */
  readonly idleNetworks = new Map<string, boolean>();

  constructor(readonly model: VnaModel) {
    this.startHz = model.minHz;
    this.stopHz = model.maxHz;
    this.ports = PORTS.slice(0, model.ports).map(presetPort);
  }

  port(number: number) {
    if (!this.ports[number - 1]) throw new ScpiError(-114, `port ${number}`);
    return this.ports[number - 1];
  }

  stimulus(): Stretch[] {
    const { type, startHz, stopHz, points, bandwidthHz, powerDbm } = this;
    if (type === "POIN" || type === "CW")
      return [{ hertz: this.fixedHz, bandwidthHz, powerDbm, start: 0, end: points }];
    let steps: Omit<Stretch, "start" | "end">[];
    if (type === "SEGM") {
      const total = this.segments.reduce((sum, segment) => sum + segment.points, 0);
      if (total === 0 || total > this.model.maxPoints) throw new ScpiError(-221, `the segments hold ${total} points`);
      steps = this.segments.flatMap((segment) =>
        spaced(segment.startHz, segment.stopHz, segment.points).map((hertz) => ({ ...segment, hertz })),
      );
      if (this.model.dialect === "zva" && steps.some(({ hertz }, p) => p > 0 && hertz < steps[p - 1].hertz)) {
        throw new ScpiError(-221, "segments must ascend and not overlap");
      }
    } else {
      const frequencyHz =
        type === "LOG"
          ? spaced(Math.log(startHz), Math.log(stopHz), points).map(Math.exp)
          : spaced(startHz, stopHz, points);
      steps = frequencyHz.map((hertz) => ({ hertz, bandwidthHz, powerDbm }));
    }
    return steps.map((step, p) => ({ ...step, start: p, end: p + 1 }));
  }

  /** The ports that drive in turn, one partial sweep each. */
  drives(): number[] {
    return [...new Set(this.traces.map(({ parameter }) => parameter.drive))];
  }

  /** The results a second that the receivers give, and that a detector combines. */
  rateHz(bandwidthHz: number): number {
    return Math.min(bandwidthHz, 1 / (this.model.shortestPointSeconds ?? 0));
  }

  /** Of one sweep. A point takes 1/`rateHz`, or the detector time where that is longer and a trace uses it. */
  seconds(stimulus = this.stimulus()): number {
    const dwells = this.traces.some(({ parameter }) => parameter.kind === "meter" || parameter.detector !== "SAM");
    const each = stimulus.reduce(
      (sum, { bandwidthHz, start, end }) =>
        sum + (end - start) * Math.max(1 / this.rateHz(bandwidthHz), dwells ? this.detectorSeconds : 0),
      0,
    );
    return each * Math.max(1, this.drives().length);
  }

  /** Whether the calibration is in force for these ports at this frequency. */
  corrects(ports: readonly number[], hertz: number): boolean {
    const { calibration } = this;
    if (!this.correction || !calibration || !ports.every((port) => calibration.ports.includes(port))) return false;
    return hertz >= calibration.startHz * (1 - 1e-9) && hertz <= calibration.stopHz * (1 + 1e-9);
  }

  remove(gone: readonly Trace[]): void {
    this.traces = this.traces.filter((trace) => !gone.includes(trace));
    if (this.group.some((trace) => gone.includes(trace))) this.group = [];
    if (this.selected && gone.includes(this.selected)) this.selected = undefined;
  }
}
