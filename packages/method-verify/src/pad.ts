import { type NetworkBlock, type PartDefinition, type Wiring, wire } from "@noisewave/core";
import { fixed, fromDb, type Matrix, matrixOf } from "@noisewave/rf";

/** The simulated one is a little off its nominal 10 dB, and not quite matched, as a real one is. */
const SIMULATED = { lossDb: 10.14, delaySeconds: 110e-12, reflection: 0.012 };

function simulatedPad(frequencyHz: readonly number[]): Matrix {
  return matrixOf(frequencyHz.length, 2, 2, (p, row, col) => {
    const size = row === col ? SIMULATED.reflection : fromDb(-SIMULATED.lossDb / 2);
    const angle = -2 * Math.PI * frequencyHz[p] * SIMULATED.delaySeconds;
    return [size * Math.cos(angle), size * Math.sin(angle)];
  });
}

export const pad: PartDefinition = {
  name: "verifyPad",
  label: "pad",
  kind: "attenuator",
  ports: [
    { label: "input", side: "left" },
    { label: "output", side: "right" },
  ],
  simulate: ({ frequencyHz }) => ({ s: simulatedPad(frequencyHz) }),
};

const NOTE =
  "The pad is an attenuator of about 10 dB, with any adapters that make it fit in the amplifier's place. They stay on it in every step.";

export const wireWithPad = (links: Wiring["links"]): Wiring => wire(links, { parts: { verifyPad: pad }, note: NOTE });

/** The pad's S-parameters as measured, or a matched pad of the stated loss. */
export function padMatrix(measured: NetworkBlock | undefined, stated: unknown, points: number): Matrix | undefined {
  if (measured || typeof stated !== "number") return measured?.s;
  const through = fromDb(-stated / 2);
  return fixed(points, [
    [0, through],
    [through, 0],
  ]);
}
