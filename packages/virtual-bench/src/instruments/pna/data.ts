import { toDb } from "@noisewave/rf";
import { DEGREE } from "../../physics/complex.js";
import { ScpiError } from "../../scpi/errors.js";
import { fillTraces } from "../vna/sweep.js";
import type { Pna } from "./pna.js";
import { type Measurement, type PnaChannel, parseMeasured } from "./pna-channel.js";

/** What the PNA shows for no signal at all. */
const FLOOR_DB = -200;

/** Waves are in √mW, so their decibels are dBm. */
export const FORMATS: Record<string, (re: number, im: number) => number> = {
  MLOG: (re, im) => Math.max(FLOOR_DB, toDb(re * re + im * im)),
  MLIN: Math.hypot,
  PHAS: (re, im) => Math.atan2(im, re) / DEGREE,
  REAL: (re) => re,
  IMAG: (_, im) => im,
};

export const formatted = (data: Float64Array, format: string): Float64Array =>
  Float64Array.from({ length: data.length / 2 }, (_, point) => FORMATS[format](data[2 * point], data[2 * point + 1]));

/** A channel that sweeps by itself gives new data. Any other gives its last, and zeros where it has none. */
export function refresh(pna: Pna, channelNumber: number): void {
  if (pna.channel(channelNumber).mode === "CONT" && pna.triggerSource === "IMM") pna.sweep([channelNumber]);
}

export function dataOf(channel: PnaChannel, measurement: Measurement | undefined): Float64Array {
  const size = 2 * (channel.stimulus().at(-1)?.end ?? 0);
  return measurement?.data?.length === size ? measurement.data : new Float64Array(size);
}

/** A CW sweep's are times. */
export function xValues(channel: PnaChannel): Float64Array {
  const frequencyHz = channel.frequencies();
  const [{ bandwidthHz }] = channel.stimulus();
  return Float64Array.from(frequencyHz, (hertz, point) => (channel.type === "CW" ? point / bandwidthHz : hertz));
}

/** One that has no measurement is known only if a calibration that is on covers it. */
function sParameter(pna: Pna, channel: PnaChannel, to: number, from: number): Float64Array {
  const written = `S${to}${from}`;
  const parameter = parseMeasured(written, pna.model);
  const shown = channel.traces.find((trace) => trace.parameter.text === written);
  const stimulus = channel.stimulus();
  if (shown || !channel.corrects([to, from], stimulus[0].hertz)) return dataOf(channel, shown);
  const hidden = { name: written, number: 0, written, parameter, format: "MLOG" };
  fillTraces(pna, Object.assign(Object.create(channel), { traces: [hidden] }), stimulus, 1);
  return dataOf(channel, hidden);
}

/** The frequencies, then two columns a parameter, by rows. Two ports go S11, S21, S12, S22. `AUTO` follows the display. */
export function snp(pna: Pna, channel: PnaChannel, displayed: string, ports: readonly number[]): Float64Array {
  if (ports.length === 0) throw new ScpiError(-109);
  const automatic = { MLOG: "DB", MLIN: "MA" }[displayed] ?? "RI";
  const parts = { DB: ["MLOG", "PHAS"], MA: ["MLIN", "PHAS"] }[pna.snpFormat === "AUTO" ? automatic : pna.snpFormat];
  const columns = ports.flatMap((first) =>
    ports.flatMap((second) => {
      const data =
        ports.length === 2 ? sParameter(pna, channel, second, first) : sParameter(pna, channel, first, second);
      return (parts ?? ["REAL", "IMAG"]).flatMap((format) => [...formatted(data, format)]);
    }),
  );
  return Float64Array.from([...channel.frequencies(), ...columns]);
}
