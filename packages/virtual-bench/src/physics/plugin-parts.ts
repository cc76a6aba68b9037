import { messageOf, type PartModel, type PartSimulation } from "@noisewave/core";
import { InputError, type Matrix } from "@noisewave/rf";
import { type Multiport, passive } from "./connect.js";

/** Rounding lets a lossless part's I − S·Sᴴ fall this far under zero. */
const PASSIVITY_SLACK = 1e-6;

function hasGain({ c }: Multiport, kelvin: number): boolean {
  const perPoint = 2 * c.rows * c.rows;
  const diagonalStep = 2 * (c.rows + 1);
  for (let point = 0; point < c.points; point++) {
    for (let port = 0; port < c.rows; port++) {
      if (c.data[point * perPoint + port * diagonalStep] < -PASSIVITY_SLACK * kelvin) return true;
    }
  }
  return false;
}

/** Runs the model of a part that is not the bench's own. Throws an `InputError` that names the part if it is unusable. */
export function simulatePart(
  { name, ports, simulate }: { name: string; ports: number; simulate: PartSimulation },
  frequencyHz: readonly number[],
  ambientK: number,
): Multiport {
  const refuse = (why: string, cause?: unknown) => new InputError(`The model of the part "${name}" ${why}`, { cause });
  let model: PartModel;
  try {
    model = simulate({ frequencyHz, ambientK });
  } catch (error) {
    throw refuse(`failed: ${messageOf(error)}`, error);
  }
  const fits = (m: Matrix | undefined) => m?.points === frequencyHz.length && m.rows === ports && m.cols === ports;
  if (!fits(model?.s) || (model.noiseK && !fits(model.noiseK))) {
    throw refuse(`must give \`s\`, and any \`noiseK\`, as ${ports}×${ports} matrices with one point a frequency.`);
  }
  if (model.noiseK) return { s: model.s, c: model.noiseK };
  const part = passive(model.s, ambientK);
  if (hasGain(part, ambientK)) throw refuse("has gain, so it is not passive: give its `noiseK` too.");
  return part;
}
