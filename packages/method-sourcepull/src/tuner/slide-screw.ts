// A slide-screw tuner: a probe on a carriage that slides along a line. From its device side,
//
//     Γ(carriage, probe, f) = Γ0(f) + A(probe, f)·exp(−(loss + j·turn·f)·carriage)
//
// All four are fitted to the characterisation. The model only chooses positions: each state is then measured.
import {
  InputError,
  type NetworkReading,
  placeBetween,
  type TunerDescription,
  type TunerPosition,
} from "@noisewave/core";
import { type Gamma, interpolateMatrix, type Matrix, matrixOf, offset, range } from "@noisewave/rf";

const LIGHT = 299_792_458;
const DEPTHS = 10;
/** Shares of the carriage's travel. Three let one bad reading be outvoted. */
const CARRIAGES = [0, 0.37, 1];
/** A probe's reflection grows fastest near its limit, so the depths crowd there by this power. */
const CROWDING = 1.5;
/** The typical error of the model at the characterised positions, beyond which it is of no use. */
const MOST_MISFIT = 0.05;

export interface SlideScrew {
  carriageLimit: number;
  probeLimit: number;
  /** The mean of the paths, at the sweep's point p. */
  gammaAt(position: TunerPosition, p: number): Gamma;
  /** The carriage's steps for a whole turn of Γ. */
  stepsATurn(p: number): number;
}

/** The probe withdrawn, then every depth at each carriage position, up and down in turn. */
export function characterisationPositions({ paths: [path] }: Pick<TunerDescription, "paths">): TunerPosition[] {
  const probes = range(1, DEPTHS + 1).map((k) => Math.round(path.probeLimit * (1 - (1 - k / DEPTHS) ** CROWDING)));
  const grid = CARRIAGES.flatMap((share, i) =>
    (i % 2 ? probes.toReversed() : probes).map((probe) => ({
      carriage: Math.round(share * path.carriageLimit),
      probe,
    })),
  );
  return [{ carriage: 0, probe: 0 }, ...grid];
}

const times = (a: Gamma, b: Gamma): Gamma => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
const median = (values: number[]): number => values.sort((a, b) => a - b)[values.length >> 1];

interface Line {
  /** Nepers a step. */
  loss: number;
  /** Radians a step and a hertz. */
  turn: number;
}

function along({ loss, turn }: Line, steps: number, hertz: number): Gamma {
  const size = Math.exp(-loss * steps);
  return [size * Math.cos(turn * steps * hertz), -size * Math.sin(turn * steps * hertz)];
}

/** The readings at one depth and frequency, less Γ0. */
type Slide = { hertz: number; readings: { carriage: number; gamma: Gamma }[] };

/** Each reading as it would be with the carriage at home. */
const atHome = (line: Line, { hertz, readings }: Slide): Gamma[] =>
  readings.map(({ carriage, gamma }) => times(gamma, along(line, -carriage, hertz)));

const middleOf = (gammas: Gamma[]): Gamma => [median(gammas.map(([re]) => re)), median(gammas.map(([, im]) => im))];

/** Corrects a guess of the line by what is left of the change from the carriage's first position to its others. */
function fitLine(guess: Line, slides: readonly Slide[]): Line & { misfit: number } {
  const left = slides.flatMap((slide) => {
    const [first, ...others] = atHome(guess, slide);
    return others.map((other, i) => {
      const [re, im] = times(other, [first[0], -first[1]]);
      const steps = slide.readings[i + 1].carriage - slide.readings[0].carriage;
      const loss = Math.log(Math.hypot(...first) / Math.hypot(...other)) / steps;
      return { loss, turn: -Math.atan2(im, re) / (steps * slide.hertz) };
    });
  });
  const line = {
    loss: guess.loss + median(left.map(({ loss }) => loss)),
    turn: guess.turn + median(left.map(({ turn }) => turn)),
  };
  const misfits = slides.map((slide) => {
    const [first, ...others] = atHome(line, slide);
    return Math.max(...others.map(([re, im]) => Math.hypot(re - first[0], im - first[1])));
  });
  return { ...line, misfit: median(misfits) };
}

function meanReflection(s: Matrix, p: number): Gamma {
  const at = range(s.rows / 2, s.rows).map((port) => offset(s, p, port, port));
  const mean = (part: number) => at.reduce((sum, index) => sum + s.data[index + part], 0) / at.length;
  return [mean(0), mean(1)];
}

/** The cubic through the four characterised depths round this one. A row holds Γ0, then A at each depth. */
function probeTerm({ data, cols }: Matrix, p: number, share: number): Gamma {
  const k = DEPTHS * (1 - (1 - share) ** (1 / CROWDING));
  const first = Math.max(0, Math.min(DEPTHS - 3, Math.floor(k) - 1));
  let [re, im] = [0, 0];
  for (let i = Math.max(1, first); i < first + 4; i++) {
    let weight = 1;
    for (let j = first; j < first + 4; j++) if (j !== i) weight *= (k - j) / (i - j);
    re += weight * data[2 * (p * cols + i)];
    im += weight * data[2 * (p * cols + i) + 1];
  }
  return [re, im];
}

/** `sweeps` are at `characterisationPositions`. */
export function fitSlideScrew(
  description: Pick<TunerDescription, "paths">,
  sweeps: readonly NetworkReading[],
  frequencyHz: readonly number[],
): SlideScrew {
  const { carriageLimit, probeLimit, metresPerStep } = description.paths[0];
  const [positions, grid] = [characterisationPositions(description), sweeps[0].frequencyHz];
  const depths = positions.slice(1, DEPTHS + 1).map(({ probe }) => probe);
  const slides = Array.from(grid, (hertz, p) => {
    const rest = meanReflection(sweeps[0].s, p);
    const all = positions.map((position, i) => {
      const [re, im] = meanReflection(sweeps[i].s, p);
      return { ...position, gamma: [re - rest[0], im - rest[1]] as const };
    });
    return depths.map((depth): Slide => ({ hertz, readings: all.filter(({ probe }) => probe === depth) }));
  });
  const deep = slides.flatMap((all) => all.slice(DEPTHS / 2));
  const inAir = (4 * Math.PI * metresPerStep) / LIGHT;
  const [line] = [inAir, -inAir].map((turn) => fitLine({ loss: 0, turn }, deep)).sort((a, b) => a.misfit - b.misfit);
  if (!(line.misfit < MOST_MISFIT)) {
    throw new InputError(
      "The tuner's characterisation does not fit a probe that slides along a line. Check the tuner's cables, and its axes in the bench file, or list `states` as motor positions.",
    );
  }
  const onGrid = matrixOf(grid.length, 1, DEPTHS + 1, (p, _, k) =>
    k === 0 ? meanReflection(sweeps[0].s, p) : middleOf(atHome(line, slides[p][k - 1])),
  );
  const wanted = { label: "The tuner's characterisation", frequencyHz: Float64Array.from(frequencyHz) };
  const terms = interpolateMatrix(onGrid, placeBetween(grid, wanted as Parameters<typeof placeBetween>[1])).matrix;
  return {
    carriageLimit,
    probeLimit,
    stepsATurn: (p) => (2 * Math.PI) / Math.abs(line.turn * frequencyHz[p]),
    gammaAt({ carriage, probe }, p) {
      const [re, im] = times(probeTerm(terms, p, probe / probeLimit), along(line, carriage, frequencyHz[p]));
      return [terms.data[2 * p * terms.cols] + re, terms.data[2 * p * terms.cols + 1] + im];
    },
  };
}
