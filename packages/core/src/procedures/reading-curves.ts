import { type Matrix, magnitudeSquared, range, real, toDb } from "@noisewave/rf";
import type { CovarianceReading, NetworkReading, PowerReading, Reading } from "../kernel/contracts/reading.js";

/** A raw reading as curves over its `frequencyHz`. */
export interface ReadingCurve {
  label: string;
  unit: string;
  values: Float64Array;
}

const inDbm = (watts: Float64Array): Float64Array => watts.map((each) => toDb(each) + 30);

function powerCurves({ watts, traces, relative }: PowerReading): ReadingCurve[] {
  const receivers = new Set(traces.map(({ receiver }) => receiver));
  const coldAndHot = traces.length === 2 && receivers.size === 1;
  return traces.map(({ signal, receiver }, i) => {
    const plain = signal === "absolute" ? "Sensor" : receiver < 0 ? "Reference" : `Receiver ${receiver + 1}`;
    return {
      label: coldAndHot && signal === "noise" ? ["Cold", "Hot"][i] : plain,
      unit: relative ? "dB" : "dBm",
      values: relative ? watts[i].map(toDb) : inDbm(watts[i]),
    };
  });
}

const networkCurves = (s: Matrix): ReadingCurve[] =>
  range(0, s.rows).flatMap((row) =>
    range(0, s.cols).map((col) => ({
      label: `S${row + 1}${col + 1}`,
      unit: "dB",
      values: magnitudeSquared(s, row, col).map(toDb),
    })),
  );

const covarianceCurves = ({ watts }: CovarianceReading): ReadingCurve[] => [
  ...[0, 1].map((i) => ({ label: `Receiver ${i + 1}`, unit: "dBm", values: inDbm(real(watts, i, i)) })),
  { label: "Cross term", unit: "dBm", values: inDbm(magnitudeSquared(watts, 0, 1).map(Math.sqrt)) },
];

/** For looking at a reading. Of a kind that it does not know, it gives each array of one value a frequency. */
export function curvesOf(reading: Reading): ReadingCurve[] {
  if (reading.kind === "power") return powerCurves(reading as PowerReading);
  if (reading.kind === "network") return networkCurves((reading as NetworkReading).s);
  if (reading.kind === "covariance") return covarianceCurves(reading as CovarianceReading);
  const points = reading.frequencyHz?.length;
  return Object.entries(reading).flatMap(([label, values]): ReadingCurve[] => {
    if (label === "frequencyHz") return [];
    if (values instanceof Float64Array)
      return values.length === points
        ? [{ ...(label === "kelvin" ? { label: "Temperature", unit: "K" } : { label, unit: "" }), values }]
        : [];
    const waves = values as Matrix | undefined;
    if (!(waves?.data instanceof Float64Array) || waves.points !== points) return [];
    return range(0, waves.rows).map((row) => ({
      label: `${label} ${row + 1}`,
      unit: "dB",
      values: magnitudeSquared(waves, row).map(toDb),
    }));
  });
}
