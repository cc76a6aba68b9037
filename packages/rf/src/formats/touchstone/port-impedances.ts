import { add, identityMinus, inverse, multiply, scale, subtract } from "../../math/algebra.js";
import { type Matrix, matrixOf } from "../../math/matrix.js";
import { Z0 } from "../../units.js";
import { fault } from "../source.js";
import type { Contents } from "./contents.js";

/** An HFSS `! Port Impedance` comment: a complex value a port, or a whole matrix. */
export interface ImpedanceComment {
  line: number;
  values: number[];
}

type Complex = readonly [number, number];

export function impedanceComments({ comments }: Contents): ImpedanceComment[] {
  const found: ImpedanceComment[] = [];
  let open: ImpedanceComment | undefined;
  for (const { line, text } of comments) {
    const start = /^port impedances?[\s:=]*/i.exec(text)?.[0];
    if (start === undefined && !open) continue;
    const values = (text.slice(start?.length).match(/[^\s!]+/g) ?? []).map(Number);
    if (values.length === 0 || !values.every(Number.isFinite)) open = undefined;
    else if (start !== undefined) {
      open = { line, values };
      found.push(open);
    } else if (open) for (const value of values) open.values.push(value);
  }
  return found;
}

/** One impedance a port, or nothing if the comment has the wrong length or couples the ports. */
export function portImpedances({ values }: ImpedanceComment, ports: number): Complex[] | undefined {
  if (values.length !== 2 * ports && values.length !== 2 * ports * ports) return undefined;
  const step = values.length === 2 * ports ? 2 : 2 * ports + 2;
  if (values.some((value, at) => at % step > 1 && Math.abs(value) > 1e-6)) return undefined;
  return Array.from({ length: ports }, (_, port) => [values[port * step], values[port * step + 1]]);
}

/**
 * S in 50 Ω from S in the complex impedances Z = R + jX of the comments. A port's voltage and current are
 * V = u·a + v·b and I = w·(a − b), and S' = (V − 50·I)·(V + 50·I)⁻¹. HFSS uses travelling waves: u = v = 1/w = √Z.
 * Power waves (Kurokawa) have u = Z̄/√R, v = Z/√R, w = 1/√R; pseudo-waves have u = v = |Z|/√R, w = u/Z. Both need R > 0.
 */
export function fromCommentImpedances(contents: Contents, s: Matrix): Matrix {
  const { name, comments } = contents;
  const found = impedanceComments(contents);
  const instead = "Export the file renormalised to 50 Ω, or state a resistance with `reference`.";
  if (found.length !== s.points && found.length !== 1) {
    const counts = `${found.length} for ${s.points} frequencies`;
    throw fault(
      name,
      undefined,
      `\`reference: comments\` needs "! Port Impedance" lines, and finds ${counts}. ${instead}`,
    );
  }
  const definition = comments
    .map(({ text }) => /\b(power|pseudo)(?:[- ]waves?)? (?:definition|convention)/i.exec(text))
    .find(Boolean);
  const waves = found.map((comment) => {
    const factors = portImpedances(comment, s.rows)?.map((z) => waveFactors(z, definition?.[1].toLowerCase()));
    if (factors?.flat(2).every(Number.isFinite)) return factors;
    throw fault(name, comment.line, `this is not one usable impedance for each uncoupled port. ${instead}`);
  });
  const [u, v, w] = [0, 1, 2].map((factor) =>
    matrixOf(s.points, s.rows, s.rows, (p, row, col) => (row === col ? (waves[p] ?? waves[0])[row][factor] : [0, 0])),
  );
  const voltage = add(u, multiply(v, s));
  const current = scale(multiply(w, identityMinus(s)), Z0);
  return multiply(subtract(voltage, current), inverse(add(voltage, current)));
}

function waveFactors([re, im]: Complex, definition: string | undefined): Complex[] {
  const [size, angle, root] = [Math.hypot(re, im), Math.atan2(im, re), Math.sqrt(re)];
  const polar = (magnitude: number, phase: number): Complex => [
    magnitude * Math.cos(phase),
    magnitude * Math.sin(phase),
  ];
  if (definition === "power") return [polar(size / root, -angle), polar(size / root, angle), polar(1 / root, 0)];
  if (definition === "pseudo") return [polar(size / root, 0), polar(size / root, 0), polar(1 / root, -angle)];
  const travelling = polar(Math.sqrt(size), angle / 2);
  return [travelling, travelling, polar(1 / Math.sqrt(size), -angle / 2)];
}
