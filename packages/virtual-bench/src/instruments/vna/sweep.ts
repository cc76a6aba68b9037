import { fromDbm, Z0 } from "@noisewave/rf";
import { type Complex, conjugate, line, plus, polar, power, scaled, times } from "../../physics/complex.js";
import { receiverGain, ripple } from "../../physics/front-ends.js";
import { addSamples, meanPowers, type PairNoise } from "../../physics/radiometer.js";
import type { Random } from "../../physics/random.js";
import type { Channel, Stretch, Trace } from "./channel.js";
import { removedLine } from "./offsets.js";
import type { Parameter } from "./parameters.js";
import { Receivers, type TestSet } from "./receivers.js";

const OVERLOAD_W = fromDbm(12);
const VOLTS = Math.sqrt(Z0);

type Filled = Trace & { data: Float64Array };

interface Moment {
  channel: Channel;
  stretch: Stretch;
  receivers: Receivers;
  random: Random;
}

const alone = (watts: number): PairNoise => ({ first: watts, second: watts, cross: [0, 0] });
const divided = ({ first, second, cross }: PairNoise, by: number): PairNoise => ({
  first: first / by,
  second: second / by,
  cross: scaled(cross, 1 / by),
});
const draw = (variance: number, random: Random): Complex =>
  scaled([random.gaussian(), random.gaussian()], Math.sqrt(variance / 2));

/** Fills one wave's trace, or those of two receivers together, in volts. */
function detect(traces: Filled[], tones: Complex[], watts: PairNoise, { channel, stretch, random }: Moment): void {
  const { detector } = traces[0].parameter;
  const { start, end } = stretch;
  const count = Math.max(1, Math.round(channel.rateHz(stretch.bandwidthHz) * channel.detectorSeconds));
  const noise = divided(watts, 1 / Z0);
  if (detector === "SAM" || detector === "AVG") {
    for (const [index, { data }] of traces.entries()) {
      const [re, im] = scaled(tones[index], VOLTS);
      if (re === 0 && im === 0) continue;
      for (let at = 2 * start; at < 2 * end; at += 2) {
        data[at] = re;
        data[at + 1] = im;
      }
    }
    const averaged =
      (detector === "AVG" ? count : 1) * (channel.averaging ? Math.min(channel.averages, channel.count) : 1);
    const arrays = traces.map(({ data }) => data);
    addSamples(divided(noise, averaged), arrays, start, end, random);
    return;
  }
  // The peak and the mean magnitude of noise, against its RMS, as powers.
  const reading = detector === "PEAK" ? Math.log(count) + 0.577 : detector === "AMP" ? Math.PI / 4 : 1;
  for (let p = start; p < end; p++) {
    const means = meanPowers(noise, count, random);
    for (const [index, { data }] of traces.entries()) {
      const tone = Z0 * power(tones[index]);
      const beat = tone === 0 ? 0 : Math.sqrt((2 * tone * means[index]) / count) * random.gaussian();
      data[2 * p] = Math.sqrt(Math.abs(tone + beat + reading * means[index]));
    }
  }
}

function fillWaves(traces: Filled[], moment: Moment): void {
  const { receivers, random } = moment;
  // The synthesisers lock at any phase: only waves of one sweep can be compared.
  const phase = polar(1, 2 * Math.PI * random.uniform());
  const tone = (port: number) => times(phase, receivers.tone(port));
  const done = new Map<string, Filled>();
  for (const trace of traces.toSorted((a, b) => a.parameter.port - b.parameter.port)) {
    const { text, kind, port, drive, detector } = trace.parameter;
    const twin = done.get(text);
    const alike = traces.filter(({ parameter }) => parameter.text === `B${parameter.port}D${drive}${detector}`);
    const later = alike.filter(({ parameter }) => parameter.port > port && !done.has(parameter.text));
    // Two preamplified receivers are a pair, and so are 3 and 4.
    const pairs = ({ parameter }: Filled) =>
      (port === 3 && parameter.port === 4) || [port, parameter.port].every((each) => receivers.preamplified(each));
    const partner = kind === "b" && later.find(pairs);
    if (twin) {
      const [from, to] = [2 * moment.stretch.start, 2 * moment.stretch.end];
      if (twin !== trace) trace.data.set(twin.data.subarray(from, to), from);
      continue;
    }
    done.set(text, trace);
    if (kind === "a") {
      const reference = receivers.reference(port);
      detect([trace], [times(phase, reference.tone)], alone(reference.noise), moment);
    } else if (partner) {
      done.set(partner.parameter.text, partner);
      const other = partner.parameter.port;
      detect([trace, partner], [tone(port), tone(other)], receivers.pair(port, other), moment);
    } else {
      detect([trace], [tone(port)], alone(receivers.noise(port)), moment);
    }
  }
}

/** b/a with trace noise, then the residual errors of a calibration, or the test set's own where there is none, then the offsets. */
function sParameter(
  vna: TestSet,
  { port, drive }: Parameter,
  { channel, stretch, receivers, random }: Moment,
): Complex {
  const { hertz } = stretch;
  const noise = receivers.noise(port) / power(receivers.gain(port));
  const b = plus(receivers.incident(port), draw(noise, random));
  const a: Complex = receivers.emitted(drive) > 0 ? [receivers.emitted(drive), 0] : draw(noise, random);
  let s = scaled(times(b, conjugate(a)), 1 / power(a));
  if (receivers.preamplified(port)) s = times(s, receiverGain(port, true, 1, hertz));
  const { errors } = vna.lab.world;
  const [tracking, directivity] = channel.corrects([port, drive], hertz)
    ? [errors.tracking(port, drive), errors.directivity(port)]
    : [
        line(
          -1.8 + 0.5 * (ripple(hertz, port + 8) + ripple(hertz, drive + 16)),
          (4 + 0.1 * (port + drive)) * 1e-9,
          hertz,
        ),
        line(-22 + 3 * ripple(hertz, port), 1.1e-9, hertz),
      ];
  s = times(s, tracking);
  if (port === drive) s = plus(s, directivity);
  return [port, drive].map((each) => removedLine(channel.port(each).offsets, hertz)).reduce(times, s);
}

/** Gives every trace of the channel new data. Returns whether a receiver was overloaded. */
export function fillTraces(
  vna: TestSet,
  channel: Channel,
  stimulus: readonly Stretch[],
  interference: number,
): boolean {
  const { world } = vna.lab;
  const frequencyHz = stimulus.map(({ hertz }) => hertz);
  const onlyRatios = channel.traces.every(({ parameter }) => parameter.kind === "s");
  const anyRatio = channel.traces.some(({ parameter }) => parameter.kind === "s");
  // Error correction takes the ports' own match out of S-parameters, but not out of waves.
  const waves = world.waves(frequencyHz, onlyRatios);
  const corrected = anyRatio ? world.waves(frequencyHz, true) : waves;
  const points = stimulus[stimulus.length - 1].end;
  const traces = channel.traces.map((trace) => Object.assign(trace, { data: new Float64Array(2 * points) }));
  const names = traces.map(({ parameter }) => parameter.text).sort();
  const { bandwidthHz, detectorSeconds, sideband } = channel;
  const random = world.jitter("vna", `${names} ${frequencyHz}`, points, bandwidthHz, detectorSeconds, sideband);
  let overloaded = false;
  for (const drive of channel.drives()) {
    const driven = traces.filter(({ parameter }) => parameter.drive === drive);
    const [ratios, meters, waveTraces] = [["s"], ["meter"], ["a", "b"]].map((kinds) =>
      driven.filter(({ parameter }) => kinds.includes(parameter.kind)),
    );
    const listening = driven.map(({ parameter }) => parameter).filter(({ kind }) => kind === "s" || kind === "b");
    for (const [point, stretch] of stimulus.entries()) {
      const receivers = new Receivers(vna, channel, drive, stretch, { waves, point, interference });
      const moment = { channel, stretch, receivers, random };
      overloaded ||= listening.some(({ port }) => receivers.level(port) > OVERLOAD_W);
      if (waveTraces.length > 0) fillWaves(waveTraces, moment);
      if (ratios.length + meters.length === 0) continue;
      const forRatios = {
        ...moment,
        receivers: new Receivers(vna, channel, drive, stretch, { waves: corrected, point, interference }),
      };
      for (let p = stretch.start; p < stretch.end; p++) {
        for (const { parameter, data } of ratios) data.set(sParameter(vna, parameter, forRatios), 2 * p);
        for (const { data } of meters) {
          data[2 * p] = VOLTS * Math.sqrt(Math.abs(vna.meter().read(stretch.hertz, 0.1, receivers.tones)));
        }
      }
    }
  }
  return overloaded;
}
