// What happens on a bench when an accessory is missing.
import { type Accessory, type Wiring, wire } from "@noisewave/core";
import { type Matrix, matrixOf } from "@noisewave/rf";
import { FORGETTABLE, type PlantedFlaws } from "../flaw-options.js";
import { type Complex, conjugate, element, line, plus, polar, scaled, times } from "./complex.js";
import { type Multiport, passive } from "./connect.js";

const OPEN_SIGMA_SECONDS = 50e-12;

/** What the wiring's parts need and do not have. A wiring without `accessories` is complete. */
export function missingFrom(wiring: Wiring, planted: PlantedFlaws): Accessory[] {
  const spared = planted.forgottenIn === (wiring.parts.vna ? "noise-steps" : "vna-steps");
  const forgotten = spared ? [] : (planted.forgotten ?? []);
  const needed = wire(wiring.links, { parts: wiring.parts }).accessories ?? [];
  const given = wiring.accessories ?? needed;
  return needed.filter(
    ({ kind, part }) =>
      forgotten.some((name) => FORGETTABLE[name] === kind) ||
      !given.some((accessory) => accessory.kind === kind && accessory.part === part),
  );
}

/** For each link, whether it joins like connectors. They cannot mate without an adapter, so nobody forgets one. */
export const likeConnectors = ({ links, parts }: Wiring): boolean[] =>
  links.map((link) => wire([link], { parts }).accessories?.some(({ kind }) => kind === "adapter") ?? false);

/**
 * A hybrid whose Σ port is open. The paths u from the balanced ports to Σ are as lossy and as long as those to Δ, and
 * orthogonal to them. The open adds u·Γ·uᵀ to the balanced ports, which then reflect the common mode.
 */
export function withOpenSigma(s: Matrix, frequencyHz: readonly number[]): Matrix {
  return matrixOf(s.points, 3, 3, (p, row, col) => {
    if (row === 2 || col === 2) return element(s, p, row, col);
    const first = element(s, p, 0, 2);
    const second = element(s, p, 1, 2);
    const turn = polar(1, Math.atan2(first[1], first[0]) + Math.atan2(second[1], second[0]));
    const u: Complex[] = [times(turn, conjugate(second)), scaled(times(turn, conjugate(first)), -1)];
    const open = line(0, OPEN_SIGMA_SECONDS, frequencyHz[p]);
    return plus(element(s, p, row, col), times(open, times(u[row], u[col])));
  });
}

/** Transistors without current: passive, reflecting most of a wave, and leaking a little from each input to its output. */
export function unpowered(
  { inputs, outputs }: { inputs: number; outputs: number },
  frequencyHz: readonly number[],
  ambientK: number,
): Multiport {
  const s = matrixOf(frequencyHz.length, inputs + outputs, inputs + outputs, (p, row, col) => {
    if (row === col) return line(-1.5, 120e-12, frequencyHz[p]);
    const onePath = Math.min(row, col) < inputs && Math.abs(row - col) === inputs;
    return line(onePath ? -35 : -50, 200e-12, frequencyHz[p]);
  });
  return passive(s, ambientK);
}

/** An amplifier whose waves from its first `inputs` ports to the others are `factor` times as large. Its noise stays. */
export const withGain = ({ s, c }: Multiport, inputs: number, factor: number): Multiport => ({
  s: matrixOf(s.points, s.rows, s.cols, (p, row, col) =>
    scaled(element(s, p, row, col), row >= inputs && col < inputs ? factor : 1),
  ),
  c,
});
