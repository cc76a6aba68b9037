import { multiply } from "../../math/algebra.js";
import { fixed, type Matrix } from "../../math/matrix.js";
import { range } from "../../math/range.js";
import { quote } from "../source.js";

/** One row of a mixed-mode matrix. Ports count from 0; a single-ended port has only `plus`. */
export interface Mode {
  kind: "D" | "C" | "S";
  plus: number;
  minus?: number;
}

export const modeName = ({ kind, plus, minus }: Mode): string =>
  `${kind}${plus + 1}${minus === undefined ? "" : `,${minus + 1}`}`;

/** Reads an order such as `D1,2 C1,2 S3`. */
export function parseModes(text: string, ports: number, refuse: (problem: string) => Error): Mode[] {
  const advice = `Name each of the ${ports} ports once, as S3 or as a pair D1,2 with C1,2.`;
  const tidy = text
    .toUpperCase()
    .replace(/\s+/g, " ")
    .replace(/ ?, ?(?=\d)/g, ",");
  const modes = (tidy.match(/\S+/g) ?? []).map((word): Mode => {
    const [, kind, plus, minus] = /^([DC])(\d+),(\d+),?$/.exec(word) ?? /^(S)(\d+),?$/.exec(word) ?? [];
    if (!kind) throw refuse(`has the unknown entry ${quote(word)}. ${advice}`);
    return { kind: kind as Mode["kind"], plus: Number(plus) - 1, minus: minus ? Number(minus) - 1 : undefined };
  });
  const groups = (without: string) =>
    modes.flatMap(({ kind, plus, minus }) => (kind === without ? [] : [minus === undefined ? [plus] : [plus, minus]]));
  const spelled = (without: string) =>
    groups(without)
      .map((group) => group.sort().join())
      .sort()
      .join(" ");
  const named = groups("C").flat();
  const complete = named.length === ports && range(0, ports).every((port) => named.includes(port));
  if (!complete || spelled("C") !== spelled("D")) throw refuse(`${quote(text.trim())} does not fit. ${advice}`);
  return modes;
}

/** A pair of ports with reference R has 2·R for its differential mode and R/2 for its common mode. */
export function modeReferences(modes: Mode[], referenceOhm: number[], refuse: (problem: string) => Error): number[] {
  return modes.map((mode) => {
    const ohm = referenceOhm[mode.plus];
    if (referenceOhm[mode.minus ?? mode.plus] !== ohm) {
      throw refuse(`pairs ports with different references in ${modeName(mode)}. Give both the same.`);
    }
    return ohm * { D: 2, C: 0.5, S: 1 }[mode.kind];
  });
}

/** S = Mᵀ·Smm·M, where a row of M makes a mode's wave: (a₊ ∓ a₋)/√2 for a pair (thesis [1.35]). */
export function toSingleEnded(s: Matrix, modes: Mode[]): Matrix {
  const rows = modes.map(({ kind, plus, minus }) =>
    modes.map((_, port) => {
      if (port === plus) return kind === "S" ? 1 : Math.SQRT1_2;
      return port === minus ? (kind === "D" ? -Math.SQRT1_2 : Math.SQRT1_2) : 0;
    }),
  );
  const columns = rows.map((_, port) => rows.map((row) => row[port]));
  return multiply(fixed(s.points, columns), s, fixed(s.points, rows));
}
