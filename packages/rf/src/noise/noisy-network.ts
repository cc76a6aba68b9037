// Noise waves: a network obeys b = S·a + c, with C = ⟨c·cᴴ⟩ in kelvin, that is power over k·B (thesis 1.7 and 1.8.2).
import {
  add,
  adjoint,
  blockDiagonal,
  identityMinus,
  multiply,
  multiplyAdjoint,
  propagate,
  scale,
} from "../math/algebra.js";
import { constant } from "../math/block.js";
import { fuse } from "../math/fuse.js";
import { assemble, identity, type Matrix, pick, zeros } from "../math/matrix.js";
import { range } from "../math/range.js";
import { cascade, roundTrips, type Sides, sidesOf } from "../networks/sides.js";

/** A network with ports on one side only: its reflection, and the noise that it sends into matched, noiseless loads. */
export interface NoisySource {
  s: Matrix;
  c: Matrix;
}

/** c21 is the adjoint of c12. */
export interface NoisyNetwork extends Sides {
  c11: Matrix;
  c12: Matrix;
  c22: Matrix;
}

const MOST_FUSED_PORTS = 2;
const bosma = fuse((s, kelvin) => [s.times(s.adjoint()).hermitian().fromIdentity().scaled(kelvin)]);

/** Bosma's theorem, C = T·(I − S·Sᴴ) (thesis [2.8]). It holds for a passive network that is all at one temperature. */
export function thermalNoise(s: Matrix, kelvin: number | Float64Array): Matrix {
  if (s.rows > MOST_FUSED_PORTS) return scale(identityMinus(multiplyAdjoint(s, s)), kelvin);
  return bosma(s, typeof kelvin === "number" ? constant(s.points, kelvin) : kelvin)[0];
}

/** A passive source. With a zero reflection, it is matched loads. */
export const thermalSource = (s: Matrix, kelvin: number | Float64Array): NoisySource => ({
  s,
  c: thermalNoise(s, kelvin),
});

/** The sides are as for `sidesOf`. */
export function noisyNetwork(s: Matrix, c: Matrix, left?: readonly number[], right?: readonly number[]): NoisyNetwork {
  const noise = sidesOf(c, left, right);
  return { ...sidesOf(s, left, right), c11: noise.s11, c12: noise.s12, c22: noise.s22 };
}

export const passiveNetwork = (
  s: Matrix,
  kelvin: number | Float64Array,
  left?: readonly number[],
  right?: readonly number[],
): NoisyNetwork => noisyNetwork(s, thermalNoise(s, kelvin), left, right);

/** Independent networks as parallel paths of one. */
export function sideBySide(paths: readonly NoisyNetwork[]): NoisyNetwork {
  const join = (part: keyof NoisyNetwork) => blockDiagonal(paths.map((path) => path[part]));
  return {
    s11: join("s11"),
    s12: join("s12"),
    s21: join("s21"),
    s22: join("s22"),
    c11: join("c11"),
    c12: join("c12"),
    c22: join("c22"),
  };
}

const covariance = ({ c11, c12, c22 }: NoisyNetwork): Matrix =>
  assemble([
    [c11, c12],
    [adjoint(c12), c22],
  ]);

/** a's right side joined to b's left side, with all reflections between them. Their noises are independent. */
export function connect(a: NoisyNetwork, b: NoisyNetwork): NoisyNetwork {
  const forward = multiply(b.s21, roundTrips(a.s22, b.s11));
  const backward = multiply(a.s12, roundTrips(b.s11, a.s22));
  const [points, left, right] = [a.s11.points, a.s11.rows, b.s22.rows];
  const fromA = assemble([
    [identity(points, left), multiply(backward, b.s11)],
    [zeros(points, right, left), forward],
  ]);
  const fromB = assemble([
    [backward, zeros(points, left, right)],
    [multiply(forward, a.s22), identity(points, right)],
  ]);
  const c = add(propagate(fromA, covariance(a)), propagate(fromB, covariance(b)));
  const noise = sidesOf(c, range(0, left));
  return { ...cascade(a, b), c11: noise.s11, c12: noise.s12, c22: noise.s22 };
}

/** Connects in order, passing over those that are absent. */
export function chain(...networks: [...(NoisyNetwork | undefined)[], NoisyNetwork]): NoisyNetwork {
  return networks.filter((network) => network !== undefined).reduce(connect);
}

/** What comes out of a network behind a source of unknown noise C: transfer·C·transferᴴ + known. */
export interface Observation {
  transfer: Matrix;
  /** The network's own noise, with the part that the source reflects. */
  known: Matrix;
}

/**
 * The right ports' waves are W·c + W·S·c1 + c2, with W = s21·(I − S·s11)⁻¹, for a source with the reflection S and the
 * noise c. Every noise reading is of this form, whatever is wired behind the device.
 */
export function observe(reflection: Matrix, { s11, s21, c11, c12, c22 }: NoisyNetwork): Observation {
  const [transfer, known] = observed(reflection, s11, s21, c11, c12, c22);
  return { transfer, known };
}

const observed = fuse((reflection, s11, s21, c11, c12, c22) => {
  const transfer = s21.times(reflection.times(s11).fromIdentity().inverse());
  const bounced = transfer.times(reflection);
  const cross = bounced.times(c12);
  return [transfer, bounced.propagating(c11).plus(cross).plus(cross.adjoint()).plus(c22).hermitian()];
});

/** A reflection as seen through a network, if there is one. */
export const reflectionThrough = (reflection: Matrix, network?: Sides): Matrix =>
  network
    ? add(network.s22, multiply(network.s21, roundTrips(reflection, network.s11), reflection, network.s12))
    : reflection;

/** A source as seen through a network. */
export function through(source: NoisySource, network: NoisyNetwork): NoisySource {
  const { transfer, known } = observe(source.s, network);
  return {
    s: add(network.s22, multiply(transfer, source.s, network.s12)),
    c: add(propagate(transfer, source.c), known),
  };
}

/** The network with its two left ports swapped, as when cables are crossed. */
export function crossed(network: NoisyNetwork): NoisyNetwork {
  const [swap, right] = [[1, 0], range(0, network.s22.rows)];
  return {
    ...network,
    s11: pick(network.s11, swap),
    s12: pick(network.s12, swap, right),
    s21: pick(network.s21, right, swap),
    c11: pick(network.c11, swap),
    c12: pick(network.c12, swap, right),
  };
}
