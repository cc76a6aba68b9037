import {
  add,
  fixed,
  identityMinus,
  inverse,
  type Matrix,
  multiply,
  multiplyAdjoint,
  pick,
  place,
  propagate,
  range,
  scale,
  zeros,
} from "@noisewave/rf";

/** b = s·a + noise, with `c` the covariance of that noise in kelvin. */
export interface Multiport {
  s: Matrix;
  c: Matrix;
}

/** Joins two ports, counted from 0 through all the parts in order. */
export interface Joint {
  ports: readonly [number, number];
  /** Of the wave, both ways. What the joint loses it gives back as noise at `kelvin`. */
  loss?: { transmission: number; kelvin: number };
}

/** Bosma's theorem, C = T·(I − S·Sᴴ): for any passive network at one temperature. */
export const passive = (s: Matrix, kelvin: number): Multiport => ({
  s,
  c: scale(identityMinus(multiplyAdjoint(s, s)), kelvin),
});

function stack(blocks: readonly Matrix[], size: number): Matrix {
  const out = zeros(blocks[0].points, size);
  let at = 0;
  for (const block of blocks) {
    place(out, block, at, at);
    at += block.rows;
  }
  return out;
}

/**
 * Any circuit as seen from its `outer` ports, in one nodal solve. Ports that are neither outer nor joined are open.
 * The inner waves obey aᵢ = P·bᵢ + n, with P the joints and n their noise. With Λ = Sₒᵢ·P·(I − Sᵢᵢ·P)⁻¹,
 *
 *     bₒ = (Sₒₒ + Λ·Sᵢₒ)·aₒ + cₒ + Λ·cᵢ + (Sₒᵢ + Λ·Sᵢᵢ)·n.
 *
 * Valid for linear parts with independent noise, in a circuit that does not oscillate.
 */
export function connect(parts: readonly Multiport[], joints: readonly Joint[], outer: readonly number[]): Multiport {
  const { points } = parts[0].s;
  const size = parts.reduce((sum, part) => sum + part.s.rows, 0);
  const [s, c] = (["s", "c"] as const).map((key) =>
    stack(
      parts.map((part) => part[key]),
      size,
    ),
  );
  const inner = range(0, size).filter((port) => !outer.includes(port));
  if (inner.length === 0) return { s: pick(s, outer), c: pick(c, outer) };

  const paths = inner.map((row) => inner.map((col): number => (row === col ? 1 : 0)));
  const jointKelvin = inner.map(() => inner.map(() => 0));
  for (const { ports, loss } of joints) {
    const [a, b] = ports.map((port) => inner.indexOf(port));
    const through = loss?.transmission ?? 1;
    paths[a][a] = paths[b][b] = 0;
    paths[a][b] = paths[b][a] = through;
    jointKelvin[a][a] = jointKelvin[b][b] = (loss?.kelvin ?? 0) * (1 - through * through);
  }

  const [p, innerS, exits] = [fixed(points, paths), pick(s, inner), pick(s, outer, inner)];
  const lambda = multiply(exits, p, inverse(identityMinus(multiply(innerS, p))));
  const unit = fixed(
    points,
    outer.map((row) => outer.map((col) => (row === col ? 1 : 0))),
  );
  const weights = place(place(zeros(points, outer.length, size), unit, 0, 0), lambda, 0, outer.length);
  let noise = propagate(weights, pick(c, [...outer, ...inner]));
  if (joints.some(({ loss }) => loss)) {
    noise = add(noise, propagate(add(exits, multiply(lambda, innerS)), fixed(points, jointKelvin)));
  }
  return { s: add(pick(s, outer), multiply(lambda, pick(s, inner, outer))), c: noise };
}
