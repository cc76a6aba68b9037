import {
  type Column,
  commonModeColumns,
  type DeviceShape,
  gainColumns,
  matchColumns,
  noiseFigureColumns,
} from "@noisewave/core";
import { type Entry, entriesOf } from "@noisewave/rf";

const SUFFIXES = { diagonal: "", re: "Re", im: "Im" };

/** As in c11K and c13ReK. */
export const entryName = ({ row, col, part }: Entry): string => `c${row + 1}${col + 1}${SUFFIXES[part]}K`;

/** Row by row through the upper triangle. */
export const inReadingOrder = (entries: readonly Entry[]): Entry[] =>
  entries.toSorted((a, b) => a.row - b.row || a.col - b.col);

function entryColumn({ row, col, part }: Entry, inputs: number): Column {
  const sides = col < inputs ? "inputs" : row < inputs ? "inputs with outputs" : "outputs";
  return { label: `${SUFFIXES[part]} C${row + 1}${col + 1}`.trim(), unit: "K", plot: `Noise matrix: ${sides}` };
}

const diagnostic = (label: string, unit = ""): Column => ({ label, unit, diagnostic: true });

export function matrixColumns(shape: DeviceShape): Record<string, Column> {
  const entries = inReadingOrder(entriesOf(shape.inputs + shape.outputs));
  const fromMatrix: Record<string, Column> = {
    ...noiseFigureColumns,
    targetNfDb: { label: "Noise figure behind the target", unit: "dB", plot: "Noise figure", headline: true },
    targetTeK: { label: "Noise temperature behind the target", unit: "K" },
    targetGainDb: { label: "Gain behind the target", unit: "dB", plot: "Gain" },
    ...(shape.outputs === 2 && commonModeColumns),
    nfMinDb: { label: "NFmin", unit: "dB", plot: "Noise figure", headline: true },
    rnOhm: { label: "Rn", unit: "Ω", plot: "Noise resistance", headline: true },
    gammaOptMag: { label: "|Γopt|", unit: "", plot: "Optimum source reflection" },
    gammaOptDeg: { label: "Angle of Γopt", unit: "°", plot: "Angle of the optimum source reflection" },
    gammaOptRe: { label: "Γopt, real part", unit: "" },
    gammaOptIm: { label: "Γopt, imaginary part", unit: "" },
    ...Object.fromEntries(entries.map((entry) => [entryName(entry), entryColumn(entry, shape.inputs)])),
  };
  return {
    ...Object.fromEntries(
      Object.entries(fromMatrix).map(([name, column]) => [name, { ...column, explainsGaps: true }]),
    ),
    ...gainColumns(shape),
    ...matchColumns(shape),
    referenceOhm: diagnostic("Reference impedance of Γopt", "Ω"),
    physical: diagnostic("Physical"),
    leastEigenvalue: diagnostic("Least eigenvalue of the scaled matrix"),
    residualRmsDb: diagnostic("R.m.s. residual", "dB"),
    stateResidualDb: diagnostic("State's residual", "dB"),
    stateUsed: diagnostic("State used"),
  };
}
