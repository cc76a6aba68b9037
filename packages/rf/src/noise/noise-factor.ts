import { borrow } from "../math/block.js";
import { fuse } from "../math/fuse.js";
import { type Matrix, real, unset } from "../math/matrix.js";
import type { Sides } from "../networks/sides.js";
import { T0 } from "../units.js";
import type { NoisySource } from "./noisy-network.js";

/** A device with a source on its inputs. */
export interface DrivenDevice {
  source: NoisySource;
  /** H: from the waves that the source sends, to the outputs on matched loads. */
  forward: Matrix;
  /** The reflection looking back into the outputs. */
  output: Matrix;
}

const driven = fuse((reflection, s11, s12, s21, s22) => {
  const forward = s21.times(reflection.times(s11).fromIdentity().inverse());
  return [forward, s22.plus(forward.times(reflection).times(s12))];
});

export function drive(source: NoisySource, { s11, s12, s21, s22 }: Sides): DrivenDevice {
  const [forward, output] = driven(source.s, s11, s12, s21, s22);
  return { source, forward, output };
}

/** (first row − second row)/√2. A single row stays as it is. */
export function differentialRow(m: Matrix): Matrix {
  if (m.rows === 1) return m;
  const out = unset(m.points, 1, m.cols);
  const [x, z, width] = [m.data, out.data, m.cols * 2];
  for (let i = 0, o = 0; o < z.length; i += width) {
    for (const end = o + width; o < end; i++, o++) z[o] = (x[i] - x[i + width]) * Math.SQRT1_2;
  }
  return out;
}

/** Td = (P3 + P4)/2 − Re⟨b3·b4*⟩ (thesis [1.47]), or the one power of a single output. */
export function differentialPower(c: Matrix): Float64Array {
  if (c.rows === 1) return real(c);
  const out = borrow(c.points);
  for (let p = 0, at = 0; p < out.length; p++, at += 8) out[p] = (c.data[at] + c.data[at + 6]) / 2 - c.data[at + 2];
  return out;
}

export interface NoiseFactor {
  factor: Float64Array;
  /** From the source's available power in both modes to the differential output on matched loads. */
  gain: Float64Array;
}

/**
 * The noise factor of a differential device or a two-port, at the reflection Γ that its source presents. With h the
 * differential row of H, and Cs the noise that the source really sends:
 *
 *     G = h·(I − Γ·Γᴴ)·hᴴ      F = 1 + (Td − h·Cs·hᴴ)/(G·T0)
 *
 * On matched loads at Ta this is F = Td/(G·T0) + 1 − Ta/T0 with G = |Sdd21|² + |Sdc21|² (thesis [1.48], which takes Ta as
 * T0). Behind a tuner with equal paths it is [3.24] and [3.29].
 */
export function noiseFactor({ source, forward }: DrivenDevice, outputNoise: Matrix): NoiseFactor {
  const [gains, fromSource] = seenThrough(differentialRow(forward), source.s, source.c);
  const [gain, factor] = [real(gains), differentialPower(outputNoise)];
  const sent = fromSource.data;
  for (let p = 0; p < factor.length; p++) factor[p] = 1 + (factor[p] - sent[2 * p]) / (gain[p] * T0);
  return { factor, gain };
}

const seenThrough = fuse((h, reflection, noise) => [
  h.propagating(reflection.times(reflection.adjoint()).fromIdentity()),
  h.propagating(noise),
]);
