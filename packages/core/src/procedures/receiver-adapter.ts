// The VNA's cable and a receiver's both fit the amplifier, so they mate only through an adapter, which the VNA's
// calibration does not hold.
import { fuse, type Matrix, type Operand, removeBefore, type Sides, sidesOf, zeros } from "@noisewave/rf";
import { defineInfluence } from "../kernel/contracts/influence.js";
import type { Errors } from "../kernel/contracts/reading-spec.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import { anyPhase } from "./draws.js";
import type { AdapterBlock, Line } from "./readings/adapter.js";
import type { NetworkBlock } from "./readings/network-block.js";

/** An SMA or 3.5 mm adapter between like connectors, and how far such adapters differ (one sigma). */
const TYPICAL = { delaySeconds: 70e-12, lossDb: 0.05 };
const TYPICAL_SPREAD = { delaySeconds: 20e-12, lossDb: 0.02 };
/** How well a stated delay and loss are known. */
const STATED_SPREAD = { delaySeconds: 2e-12, lossDb: 0.01 };
/** The rms reflection that a delay and a loss leave out. */
const REFLECTION = 0.007;

const UNSTATED = "unstated adapter";

export const adapterInfluence = defineInfluence({
  name: "adapter",
  label: "Receivers' adapter",
  sizes: { adapter: { typical: 1 } },
  advice:
    "State the adapter between the VNA's cable and the receivers as `data.receiverAdapter`: a .s2p file, { delay: 60 ps, loss: 0.05 dB }, or none.",
  review: ({ drawn }) => ({
    assumed: drawn.some((key) => key.startsWith(UNSTATED))
      ? [`data.receiverAdapter (${Math.round(TYPICAL.delaySeconds * 1e12)} ps)`]
      : [],
  }),
});

/** S21 = S12 = 10^(−loss/20)·e^(−j·2π·f·delay) */
const transmission = fuse((hertz, delaySeconds, lossDb) => {
  const radians = hertz.scaled(-2 * Math.PI).times(delaySeconds);
  const nepers = lossDb.scaled(-Math.LN10 / 20);
  return [nepers.plus(radians.timesJ()).exp()];
});

function lineAt(frequencyHz: Float64Array, line: Record<keyof Line, Operand>, reflection?: Matrix): Sides {
  const [s21] = transmission(frequencyHz, line.delaySeconds, line.lossDb);
  const matched = zeros(frequencyHz.length, 1);
  return { s11: reflection ?? matched, s12: s21, s21, s22: matched };
}

function drawnLine(frequencyHz: Float64Array, errors: Errors, key: string, line: Line, spread: Line): Sides {
  const drawn = (part: keyof Line, name: string) => ({
    perTrial: errors.shared(`${key} ${name}`).map((draw) => line[part] + spread[part] * draw),
  });
  const reflection = anyPhase(errors, `${key} reflection`, (rayleigh) => REFLECTION * rayleigh);
  return lineAt(
    frequencyHz,
    { delaySeconds: drawn("delaySeconds", "delay"), lossDb: drawn("lossDb", "loss") },
    reflection,
  );
}

/** The adapter's S-parameters. A result takes an unstated one as absent, and each trial draws a typical one. */
export function adapterSides(
  stated: AdapterBlock | undefined,
  { frequencyHz, errors }: StageContext,
): Sides | undefined {
  const draws = errors && adapterInfluence.sizesIn(errors).adapter > 0 ? errors : undefined;
  if (!stated) return draws && drawnLine(frequencyHz, draws, UNSTATED, TYPICAL, TYPICAL_SPREAD);
  const { network, line } = stated;
  if (network) return sidesOf(network.s);
  if (!line) return undefined;
  return draws ? drawnLine(frequencyHz, draws, "adapter", line, STATED_SPREAD) : lineAt(frequencyHz, line);
}

/** A file gives a receiver's own match. An earlier run's fit has had that run's adapter taken off, if it stated one. */
export const isBehindAdapter = ({ source }: NetworkBlock, stated: AdapterBlock | undefined): boolean =>
  source === "bench" || (source === "derived" && !stated);

/** A receiver's own match, from the one that was measured through the adapter. */
export function withoutAdapter(receiver: NetworkBlock, adapter: Sides): NetworkBlock {
  const nothing = zeros(receiver.s.points, 1);
  const { s11 } = removeBefore({ s11: receiver.s, s12: nothing, s21: nothing, s22: nothing }, adapter);
  return { ...receiver, s: s11, source: "derived" };
}
