import { fixed, fromDb, matrixOf, T0, zeros } from "@noisewave/rf";
import { amplitude, type Complex, conjugate, DEGREE, line, polar, power } from "./complex.js";
import type { Multiport } from "./connect.js";

/** Smooth, between −1 and 1, and different for each `index`. */
export const ripple = (hertz: number, index: number): number =>
  0.6 * Math.sin(hertz / (1.1e8 + 1.3e7 * index) + 1.7 * index) + 0.4 * Math.sin(hertz / 7e8 + 2.9 * index);

/** An instrument's port, which sends back the noise of a load with its match. Port 2 is the inside, where its source and its detector are. */
export const instrumentPort = (match: readonly Complex[], kelvin: number): Multiport => ({
  s: matrixOf(match.length, 2, 2, (p, row, col) => (row !== col ? [1, 0] : row === 0 ? match[p] : [0, 0])),
  c: matrixOf(match.length, 2, 2, (p, row, col) => [row + col === 0 ? kelvin * (1 - power(match[p])) : 0, 0]),
});

/** Passes waves between ports 1 and 2 untouched, and gives at port 3 a copy of the one that enters port 1. */
export const tap = (points: number): Multiport => ({
  s: fixed(points, [
    [0, 1, 0],
    [1, 0, 0],
    [1, 0, 0],
  ]),
  c: zeros(points, 3),
});

/**
 * A preamplifier and the VNA receiver behind it, referred to the input: S21 = 1, S12 = 0. Up to 1 GHz its noise figure is
 * about 5 dB and it sends back what a passive load would. By 2 GHz it has 6.5 dB, and more and correlated backward noise.
 */
export function preamplifier(port: number, frequencyHz: readonly number[], ambientK: number): Multiport {
  const points = frequencyHz.map((hertz) => {
    const band = Math.min(1, Math.max(0, hertz / 1e9 - 1));
    const match = line(-20 + 1.5 * ripple(hertz, port), port % 2 === 1 ? 0.62e-9 : 0.87e-9, hertz);
    const forward = T0 * (fromDb(4.4 + 0.15 * port + 1.5 * band + 0.15 * ripple(hertz, port + 2)) - 1);
    const backward = ambientK * (1 - power(match)) + 2 + 330 * band;
    const cross = polar((0.002 + 0.12 * band) * Math.sqrt(forward * backward), port - hertz / 9e8);
    const s: Complex[] = [match, [0, 0], [1, 0], [0, 0]];
    const c: Complex[] = [[backward, 0], cross, conjugate(cross), [forward, 0]];
    return { s, c };
  });
  const matrix = (key: "s" | "c") => matrixOf(points.length, 2, 2, (p, row, col) => points[p][key][2 * row + col]);
  return { s: matrix("s"), c: matrix("c") };
}

/** 1 for a receiver that leads by φ and α, and otherwise 0. */
export const leads = (port: number, preamplified: boolean): number =>
  Number(port === 3 || (port === 1 && preamplified));

/** φ: how far receiver 3 leads receiver 4 up to and at the mixers. From 10° to 35°. */
export const phaseBeforeMixers = (hertz: number): number => (22.5 - 12.5 * Math.cos(hertz / 2.1e8)) * DEGREE;

/** α: the same behind the mixers, at the intermediate frequency. */
export const PHASE_AFTER_MIXERS = 47 * DEGREE;

/**
 * The uncalibrated gain of the VNA's receiver b`port` for a tone. The firmware conjugates one sideband, so that the phase
 * before the mixers keeps its sign when the local oscillator changes sides, and the phase behind them does not.
 */
export function receiverGain(port: number, preamplified: boolean, loSign: number, hertz: number): Complex {
  const db = preamplified ? 25.3 - hertz / 4e9 + 0.8 * ripple(hertz, port + 4) : -0.8 + 0.5 * ripple(hertz, port + 8);
  const lead = leads(port, preamplified) * (phaseBeforeMixers(hertz) + loSign * PHASE_AFTER_MIXERS);
  return polar(amplitude(db), lead - 2 * Math.PI * hertz * (preamplified ? 1.2e-9 : 0.3e-9));
}

/** The wave that leaves a test port, over the one that was asked for. */
export const sourceGain = (port: number, hertz: number): number => amplitude(-0.9 + 0.5 * ripple(hertz, port + 12));

/** What the reference receiver a`port` reads, over the wave that leaves the port. */
export const referenceGain = (port: number, hertz: number): Complex =>
  line(1.2 + 0.6 * ripple(hertz, port + 16), 0.1e-9, hertz);
