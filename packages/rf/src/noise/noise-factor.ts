import { multiply, propagate } from "../math/algebra.js";
import type { Formula } from "../math/formula.js";
import { fuse } from "../math/fuse.js";
import { fixed, type Matrix } from "../math/matrix.js";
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

const differenceOfRows = fuse((m) => [m.differential()]);
const powerOfDifference = fuse((c) => [differentialPart(c).real()]);
const differentialPart = (c: Formula): Formula => c.hermitian().differential().adjoint().differential().hermitian();

/** (first row − second row)/√2. A single row stays as it is. */
export const differentialRow = (m: Matrix): Matrix => differenceOfRows(m)[0];

/** Td = (P3 + P4)/2 − Re⟨b3·b4*⟩ (thesis [1.47]), or the one power of a single output. */
export const differentialPower = (c: Matrix): Float64Array => powerOfDifference(c)[0];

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
  const [factor, gain] = referToInput(forward, source.s, source.c, outputNoise);
  return { factor, gain };
}

/** As `noiseFactor`, for the sum of two outputs in place of their difference. */
export function commonModeNoiseFactor(device: DrivenDevice, outputNoise: Matrix): NoiseFactor {
  const invertMinus = fixed(outputNoise.points, [
    [1, 0],
    [0, -1],
  ]);
  return noiseFactor(
    { ...device, forward: multiply(invertMinus, device.forward) },
    propagate(invertMinus, outputNoise),
  );
}

/** F and G. */
const referToInput = fuse((forward, reflection, sourceNoise, outputNoise) => {
  const h = forward.differential();
  const gain = h.squared().minus(h.times(reflection).squared());
  const kelvin = differentialPart(outputNoise).minus(h.propagating(sourceNoise)).over(gain);
  return [kelvin.over(T0).plus(1).real(), gain.real()];
});
