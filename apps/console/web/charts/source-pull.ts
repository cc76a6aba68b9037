// What a Smith chart shows of a result, which is found by the names of its columns.
import type { RunView } from "../../src/protocol.js";
import { fixed } from "../words.js";

export interface Point {
  re: number;
  im: number;
}

export interface State extends Point {
  number: number;
  nfDb: number;
  residualDb: number;
  used: boolean;
}

export interface NoiseParameters {
  nfMinDb: number;
  rnOhm: number;
  referenceOhm: number;
  gammaOpt: Point;
}

type Columns = RunView["result"]["columns"];

export const isSourcePull = (columns: Columns): boolean =>
  ["nfMinDb", "rnOhm", "gammaOptRe", "gammaOptIm"].every((name) => name in columns) || "stateGammaRe1" in columns;

export function sourcePullAt(
  columns: Columns,
  p: number,
): { states: State[]; referenceOhm: number; fit?: NoiseParameters } {
  const at = (name: string) => columns[name]?.values[p] ?? Number.NaN;
  const states: State[] = [];
  for (let n = 1; `stateGammaRe${n}` in columns; n++) {
    const [re, im, nfDb, residualDb] = ["GammaRe", "GammaIm", "NfDb", "ResidualDb"].map((x) => at(`state${x}${n}`));
    if (Number.isFinite(re + im)) states.push({ number: n, re, im, nfDb, residualDb, used: at(`stateUsed${n}`) !== 0 });
  }
  const [nfMinDb, rnOhm, referenceOhm, re, im] = ["nfMinDb", "rnOhm", "referenceOhm", "gammaOptRe", "gammaOptIm"].map(
    at,
  );
  const fit = Number.isFinite(nfMinDb + re + im) ? { nfMinDb, rnOhm, referenceOhm, gammaOpt: { re, im } } : undefined;
  return { states, referenceOhm, fit };
}

/**
 * The sources that give one noise figure. From F = Fmin + 4·(Rn/Z0)·|Γ − Γopt|² / ((1 − |Γ|²)·|1 + Γopt|²), with
 * N = (F − Fmin)·|1 + Γopt|² / (4·Rn/Z0), they lie on the circle about Γopt/(1 + N) of radius √(N·(N + 1 − |Γopt|²))/(1 + N).
 * It holds for F ≥ Fmin, Rn > 0 and |Γopt| < 1.
 */
export function noiseCircle({ nfMinDb, rnOhm, referenceOhm, gammaOpt: { re, im } }: NoiseParameters, nfDb: number) {
  const excess = 10 ** (nfDb / 10) - 10 ** (nfMinDb / 10);
  const n = (excess * ((1 + re) ** 2 + im ** 2) * referenceOhm) / (4 * rnOhm);
  if (!(n >= 0 && n < Number.POSITIVE_INFINITY && Math.hypot(re, im) < 1)) return undefined;
  return { re: re / (1 + n), im: im / (1 + n), radius: Math.sqrt(n * (n + 1 - re ** 2 - im ** 2)) / (1 + n) };
}

export const polar = ({ re, im }: Point): string =>
  `${Math.hypot(re, im).toFixed(3)} ∠ ${fixed((Math.atan2(im, re) * 180) / Math.PI, 1)}°`;

/** Z = Z0·(1 + Γ)/(1 − Γ). */
export function impedance({ re, im }: Point, referenceOhm: number): string {
  const scale = referenceOhm / ((1 - re) ** 2 + im ** 2);
  const [r, x] = [scale * (1 - re ** 2 - im ** 2), scale * 2 * im];
  return Number.isFinite(r + x) ? `${fixed(r, 1)} ${x <= -0.05 ? "−" : "+"} j${Math.abs(x).toFixed(1)} Ω` : "–";
}
