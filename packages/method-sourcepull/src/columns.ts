import { type Column, type DeviceShape, gainColumns, matchColumns } from "@noisewave/core";

const diagnostic = (label: string, unit = ""): Column => ({ label, unit, diagnostic: true });

export const fitColumns = {
  nfMinDb: { label: "NFmin", unit: "dB", plot: "Noise figure", headline: true },
  rnOhm: { label: "Rn", unit: "Ω", plot: "Noise resistance", headline: true },
  gammaOptRe: { label: "Γopt, real part", unit: "" },
  gammaOptIm: { label: "Γopt, imaginary part", unit: "" },
  gammaOptMag: { label: "|Γopt|", unit: "", plot: "Optimum source reflection", headline: true },
  gammaOptDeg: { label: "Angle of Γopt", unit: "°", plot: "Angle of the optimum source reflection", headline: true },
  nfDb: { label: "Noise figure", unit: "dB", plot: "Noise figure", headline: true },
  yOptRe: { label: "Yopt, real part", unit: "S" },
  yOptIm: { label: "Yopt, imaginary part", unit: "S" },
  referenceOhm: diagnostic("Reference impedance", "Ω"),
  conditionNumber: diagnostic("Condition number"),
  circleDistance: diagnostic("States' distance from one circle"),
  residualRmsDb: diagnostic("R.m.s. residual", "dB"),
  physical: diagnostic("Physical"),
  langeRatio: diagnostic("4·Rn·Gopt/(Fmin − 1)"),
  stateGammaRe: diagnostic("State's Γ, real part"),
  stateGammaIm: diagnostic("State's Γ, imaginary part"),
  stateNfDb: diagnostic("State's noise figure", "dB"),
  stateResidualDb: diagnostic("State's residual", "dB"),
  stateUsed: diagnostic("State used"),
} satisfies Record<string, Column>;

export const targetColumns = {
  targetNfDb: {
    label: "Noise figure behind the target",
    unit: "dB",
    plot: "Noise figure",
    headline: true,
    explainsGaps: true,
  },
  targetTeK: { label: "Noise temperature behind the target", unit: "K", explainsGaps: true },
} satisfies Record<string, Column>;

export const pullColumns = (shape: DeviceShape): Record<string, Column> => ({
  ...fitColumns,
  ...targetColumns,
  targetGainDb: { label: "Gain behind the target", unit: "dB", plot: "Gain", explainsGaps: true },
  // A perfectly symmetric device has no mode conversion, and so no figure for it in dB, which needs no warning.
  ...Object.fromEntries(
    Object.entries(gainColumns(shape)).map(([name, column]) => [name, { ...column, explainsGaps: true }]),
  ),
  ...matchColumns(shape),
  receiverNfMinDb: diagnostic("Receiver's NFmin", "dB"),
  receiverRnOhm: diagnostic("Receiver's Rn", "Ω"),
  receiverGammaOptRe: diagnostic("Receiver's Γopt, real part"),
  receiverGammaOptIm: diagnostic("Receiver's Γopt, imaginary part"),
});
