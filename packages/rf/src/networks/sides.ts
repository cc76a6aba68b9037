import { add, identityMinus, inverse, multiply, subtract } from "../math/algebra.js";
import { Formula } from "../math/formula.js";
import { fuse } from "../math/fuse.js";
import { assemble, type Matrix, pick } from "../math/matrix.js";
import { range } from "../math/range.js";

/** A network seen as a two-port of matrices: side 1 is its left ports, side 2 its right ones. */
export interface Sides {
  s11: Matrix;
  s12: Matrix;
  s21: Matrix;
  s22: Matrix;
}

const halves = fuse((s) => {
  const [left, right] = [0, s.rows / 2].map((first) => range(first, first + s.rows / 2));
  const part = (rows: number[], cols: number[]) => Formula.of(rows.map((r) => cols.map((c) => s.element(r, c))));
  return [part(left, left), part(left, right), part(right, left), part(right, right)];
});

/** Ports count from 0. By default the first half is on the left. */
export function sidesOf(
  s: Matrix,
  left: readonly number[] = range(0, s.rows / 2),
  right: readonly number[] = range(0, s.rows).filter((port) => !left.includes(port)),
): Sides {
  if (s.rows === 4 && s.cols === 4 && `${left} ${right}` === "0,1 2,3") {
    const [s11, s12, s21, s22] = halves(s);
    return { s11, s12, s21, s22 };
  }
  return { s11: pick(s, left), s12: pick(s, left, right), s21: pick(s, right, left), s22: pick(s, right) };
}

export const joinSides = ({ s11, s12, s21, s22 }: Sides): Matrix =>
  assemble([
    [s11, s12],
    [s21, s22],
  ]);

/** (I − a·b)⁻¹: all the round trips between two facing reflections. */
export const roundTrips = (a: Matrix, b: Matrix): Matrix => inverse(identityMinus(multiply(a, b)));

/** a's right side joined to b's left side (Redheffer's star product). */
export function cascade(a: Sides, b: Sides): Sides {
  const forward = multiply(b.s21, roundTrips(a.s22, b.s11));
  const backward = multiply(a.s12, roundTrips(b.s11, a.s22));
  return {
    s11: add(a.s11, multiply(backward, b.s11, a.s21)),
    s12: multiply(backward, b.s12),
    s21: multiply(forward, a.s21),
    s22: add(b.s22, multiply(forward, a.s22, b.s12)),
  };
}

const mirror = ({ s11, s12, s21, s22 }: Sides): Sides => ({ s11: s22, s12: s21, s21: s12, s22: s11 });

/**
 * The x for which `cascade(fixture, x)` is `total`. Only the fixture must transmit both ways, so x may be unilateral.
 * With y = f12⁻¹·(t11 − f11)·f21⁻¹, which is x11·(I − f22·x11)⁻¹, x11 = (I + y·f22)⁻¹·y.
 */
export function removeBefore(total: Sides, fixture: Sides): Sides {
  const [undo12, undo21] = [inverse(fixture.s12), inverse(fixture.s21)];
  const minusY = multiply(undo12, subtract(fixture.s11, total.s11), undo21);
  const s11 = multiply(roundTrips(minusY, fixture.s22), undo12, subtract(total.s11, fixture.s11), undo21);
  const forward = multiply(total.s21, undo21);
  const s12 = multiply(identityMinus(multiply(s11, fixture.s22)), undo12, total.s12);
  return {
    s11,
    s12,
    s21: multiply(forward, identityMinus(multiply(fixture.s22, s11))),
    s22: subtract(total.s22, multiply(forward, fixture.s22, s12)),
  };
}

/** The x for which `cascade(x, fixture)` is `total`. */
export const removeAfter = (total: Sides, fixture: Sides): Sides =>
  mirror(removeBefore(mirror(total), mirror(fixture)));
