import { complex, matrixOf } from "@noisewave/rf";
import { expect, test } from "vitest";
import { receiverPhases, splitWaves } from "./coherent-receivers-phases.js";

test("the receivers' mismatch against the splitter is not taken for their phase", () => {
  // With S11 = 0.4j and Γ = 0.5, the first wave is S13/(1 − 0.2j): it leads by atan 0.2.
  const s = matrixOf(1, 3, 3, (_, r, c) => (r + c === 0 ? [0, 0.4] : (r === 2) !== (c === 2) ? [0.6, 0] : [0, 0]));
  const receivers = [0.5, 0.3].map((gamma) => ({ s: complex(Float64Array.of(gamma)) }));
  const [phi, alpha] = [0.3, 2];
  const tone = (lead) => matrixOf(1, 2, 1, (_, r) => (r === 0 ? [Math.cos(lead), Math.sin(lead)] : [1, 0]));
  const tones = { normal: tone(Math.atan(0.2) + phi + alpha), image: tone(Math.atan(0.2) + phi - alpha) };
  const { before, after } = receiverPhases(tones, splitWaves({ s }, receivers));
  expect(Math.atan2(before.data[1], before.data[0])).toBeCloseTo(phi, 12);
  expect(Math.atan2(after.data[1], after.data[0])).toBeCloseTo(alpha, 12);
});
