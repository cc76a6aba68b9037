import { inverse, multiply } from "../../math/algebra.js";
import { type Matrix, zeros } from "../../math/matrix.js";
import { range } from "../../math/range.js";
import type { Parameter } from "./option-line.js";

/**
 * S from Y, Z, H or G. Each gives a port's voltage from its current (σ = 1) or the reverse (σ = −1). Normalised,
 * p(i, j) = P(i, j)·R(i)^(−σ(i)/2)·R(j)^(−σ(j)/2), and the waves are a = (out + in)/2 and b = σ·(out − in)/2, so
 * S = σ·(p − I)·(p + I)⁻¹. It holds for real references. Leave `referenceOhm` out for normalised parameters.
 */
export function toScattering(values: Matrix, parameter: Parameter, referenceOhm?: readonly number[]): Matrix {
  if (parameter === "S") return values;
  const ports = values.rows;
  const signs = range(0, ports).map((port) => (parameter === "Z" || parameter === (port ? "G" : "H") ? 1 : -1));
  const scales = signs.map((sign, port) => (referenceOhm?.[port] ?? 1) ** (-sign / 2));
  const [b, a] = [zeros(values.points, ports), zeros(values.points, ports)];
  for (let at = 0; at < values.data.length; ) {
    for (let row = 0; row < ports; row++) {
      for (let col = 0; col < ports; col++, at += 2) {
        const unit = row === col ? 1 : 0;
        const re = values.data[at] * scales[row] * scales[col];
        const im = values.data[at + 1] * scales[row] * scales[col];
        b.data[at] = signs[row] * (re - unit);
        b.data[at + 1] = signs[row] * im;
        a.data[at] = re + unit;
        a.data[at + 1] = im;
      }
    }
  }
  return multiply(b, inverse(a));
}
