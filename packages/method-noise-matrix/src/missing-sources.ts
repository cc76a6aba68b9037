// Which sources a set lacks, whatever the device is.
import {
  assemble,
  complex,
  constant,
  entryCoefficients,
  fixed,
  type Matrix,
  matrixOf,
  multiply,
  offset,
  range,
  type StateEquation,
} from "@noisewave/rf";
import { deviationsOf, guess, LOOSE, type Quantity, unknownsOf } from "./deviations.js";

/** With lines of an eighth of a wavelength. */
const KIT: Record<string, readonly [number, number]> = {
  load: [0, 0],
  open: [1, 0],
  short: [-1, 0],
  "line with open": [0, -1],
  "line with short": [0, 1],
};

/** A source is new if readings with a scatter of 1 foretell its reading no better than this. */
const NEW = 50;

/** An amplifier with infinite CMRR reads w·C·wᴴ, with w = (d·Γ, 1) and d = (1, −1) or 1. */
function readingBehind(reflection: Matrix): Quantity {
  const d = fixed(1, [reflection.rows === 2 ? [1, -1] : [1]]);
  const w = assemble([[multiply(d, reflection), complex(constant(1, 1))]]);
  return { coefficients: entryCoefficients(w, w), size: constant(1, 1) };
}

function candidatesFor(inputs: number): { name: string; reading: Quantity }[] {
  const names = Object.keys(KIT);
  const sets =
    inputs === 1 ? names.map((name) => [name]) : names.flatMap((minus) => names.map((plus) => [plus, minus]));
  return sets.map((set) => ({
    name: inputs === 1 ? set[0] : `[${set.join(", ")}]`,
    reading: readingBehind(matrixOf(1, inputs, inputs, (_, row, col) => (row === col ? KIT[set[row]] : [0, 0]))),
  }));
}

const atPoint = (m: Matrix, p: number): Matrix => ({
  ...m,
  points: 1,
  data: m.data.slice(offset(m, p, 0, 0), offset(m, p + 1, 0, 0)),
});

/** The simplest terminations that complete these sources at the point p. */
export function missingSources(reflections: readonly Matrix[], p: number): string[] {
  const inputs = reflections[0].rows;
  const nothing = constant(1, 0);
  const unknowns = unknownsOf(range(0, (inputs + 1) ** 2).map(() => constant(1, 1)));
  const equations: StateEquation[] = [
    ...unknowns.map((unknown) => guess(unknown, nothing, LOOSE)),
    ...reflections.map((reflection) => guess(readingBehind(atPoint(reflection, p)), nothing, 1)),
  ];
  const candidates = candidatesFor(inputs);
  const readings = candidates.map(({ reading }) => reading);
  const missing: string[] = [];
  for (;;) {
    const deviations = deviationsOf(equations, readings).map(([deviation]) => deviation);
    const most = Math.max(...deviations);
    if (!(most > NEW)) return missing;
    const simplest = candidates[deviations.findIndex((deviation) => deviation >= most / 2)];
    missing.push(simplest.name);
    equations.push(guess(simplest.reading, nothing, 1));
  }
}

/** A sentence that asks for `missingSources`. */
export function requestFor(missing: readonly string[]): string {
  const order = missing[0].startsWith("[") ? ", each as (+, −)" : "";
  const length = missing.some((name) => name.includes("line")) ? " A line should be an eighth of a wavelength." : "";
  return `Add these sources${order}: ${missing.join(", ")}.${length}`;
}

/** Under this, two reflections are the same termination. */
const ALIKE = 0.05;

function isEqualOnBoth(reflection: Matrix, p: number): boolean {
  const [plusRe, plusIm, , , , , minusRe, minusIm] = atPoint(reflection, p).data;
  return Math.hypot(plusRe - minusRe, plusIm - minusIm) < ALIKE;
}

/** Why these sources fall short at the point p, as a clause. */
export function shortcomingOf(reflections: readonly Matrix[], p: number): string {
  const inputs = reflections[0].rows;
  const needed = (inputs + 1) ** 2;
  if (inputs === 2 && reflections.length > 1 && reflections.every((each) => isEqualOnBoth(each, p)))
    return "Every source is equal on the two inputs, and only sources that differ between them show the common-mode noise there";
  if (reflections.length < needed)
    return `There are too few sources: ${reflections.length}, where at least ${needed} are needed`;
  return "The sources are too alike, or lie on one circle of the Smith chart";
}
