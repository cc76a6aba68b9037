import { type Matrix, offset } from "@noisewave/rf";

export type Complex = readonly [re: number, im: number];

export const DEGREE = Math.PI / 180;

export const polar = (size: number, radians: number): Complex => [size * Math.cos(radians), size * Math.sin(radians)];
export const plus = (a: Complex, b: Complex): Complex => [a[0] + b[0], a[1] + b[1]];
export const times = (a: Complex, b: Complex): Complex => [a[0] * b[0] - a[1] * b[1], a[0] * b[1] + a[1] * b[0]];
export const scaled = (a: Complex, factor: number): Complex => [a[0] * factor, a[1] * factor];
export const conjugate = (a: Complex): Complex => [a[0], -a[1]];
export const power = (a: Complex): number => a[0] * a[0] + a[1] * a[1];

/** A wave's factor for a gain in decibels. */
export const amplitude = (db: number): number => 10 ** (db / 20);

/** The transmission of a matched line. */
export const line = (gainDb: number, seconds: number, hertz: number): Complex =>
  polar(amplitude(gainDb), -2 * Math.PI * hertz * seconds);

export function element(m: Matrix, point: number, row: number, col: number): Complex {
  const at = offset(m, point, row, col);
  return [m.data[at], m.data[at + 1]];
}
