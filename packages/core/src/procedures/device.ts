import {
  adjoint,
  type DrivenDevice,
  differentialRow,
  drive,
  InputError,
  type Matrix,
  magnitudeSquared,
  type NoisySource,
  pick,
  removeAfter,
  removeBefore,
  type Sides,
  sidesOf,
  thermalSource,
  through,
  zeros,
} from "@noisewave/rf";
import { z } from "zod";
import type { OptionsOf } from "../kernel/contracts/method.js";
import type { Step } from "../kernel/contracts/plan.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import { type Fixtures, fixtureReadings, warnOfSourceMismatch } from "./fixtures.js";
import { network } from "./readings/network.js";
import type { NetworkBlock } from "./readings/network-block.js";
import { networkStep, type VnaPlan } from "./vna.js";

export const deviceOptions = {
  dutIncludesFixtures: z
    .boolean()
    .optional()
    .describe(
      "Whether the device's S-parameters were taken through the fixtures. The bench's are, unless this is false",
    ),
};

/** A differential device has two paths, and a two-port one. */
export const deviceReadings = (paths: 1 | 2) => ({
  dut: network("the amplifier's S-parameters", { ports: { input: paths, output: paths }, role: "device" }),
  ...fixtureReadings(paths),
});

export const deviceStep = (plan: VnaPlan, paths: 1 | 2): Step =>
  networkStep(plan, {
    title: "Measure the amplifier's S-parameters",
    reading: "dut",
    part: paths === 2 ? "dut" : "twoPortDut",
    ports: 2 * paths,
  });

/** Every way to choose the inputs and the outputs, the present one first. */
const ASSIGNMENTS: Record<number, number[][][]> = {
  2: [
    [[0], [1]],
    [[1], [0]],
  ],
  4: [
    [
      [0, 1],
      [2, 3],
    ],
    [
      [2, 3],
      [0, 1],
    ],
    [
      [0, 2],
      [1, 3],
    ],
    [
      [1, 3],
      [0, 2],
    ],
    [
      [0, 3],
      [1, 2],
    ],
    [
      [1, 2],
      [0, 3],
    ],
  ],
};

const differentialGain = (forward: Matrix): Float64Array =>
  magnitudeSquared(differentialRow(adjoint(differentialRow(forward))));

function warnOfPortMap({ s, filePorts }: NetworkBlock, { warn }: StageContext): void {
  const assignments = ASSIGNMENTS[s.rows];
  const gains = assignments.map(([input, output]) =>
    differentialGain(pick(s, output, input)).reduce((sum, gain) => sum + (gain || 0), 0),
  );
  const best = gains.indexOf(Math.max(...gains));
  if (!(gains[best] > 2 * gains[0])) return;
  const [input, output] = assignments[best].map((ports) =>
    ports.map((port) => filePorts?.[port] ?? port + 1).join(", "),
  );
  const remedy = filePorts
    ? `If that is right, give \`ports: { input: [${input}], output: [${output}] }\`.`
    : "Check the amplifier's cables.";
  warn(
    "port-map",
    `The port map looks wrong: the amplifier's gain is from ports ${input} to ports ${output}. ${remedy}`,
  );
}

/** S-parameters that were taken as `dut` was, with the fixtures taken off if they were in. */
export function withoutFixtures(
  measured: NetworkBlock,
  { input, output }: Fixtures,
  { dutIncludesFixtures }: OptionsOf<typeof deviceOptions>,
): Sides {
  const sides = sidesOf(measured.s);
  if (!input && !output) return sides;
  if (dutIncludesFixtures === undefined && measured.source !== "bench") {
    throw new InputError(
      "With fixtures, the recipe must state `dutIncludesFixtures`: true if the device's S-parameters were taken through them, false if at the device's own ports.",
    );
  }
  if (dutIncludesFixtures === false) return sides;
  const behindInput = input ? removeBefore(sides, input) : sides;
  return output ? removeAfter(behindInput, output) : behindInput;
}

/** The stage that gives the bare device's S-parameters. */
export function deembedDevice(
  { dut, fixtures }: { dut: NetworkBlock; fixtures: Fixtures },
  context: StageContext<OptionsOf<typeof deviceOptions>>,
): { device: Sides } {
  if (!context.trial) warnOfPortMap(dut, context);
  return { device: withoutFixtures(dut, fixtures, context.options) };
}

/** A source as the device sees it. */
export const throughInputFixture = (source: NoisySource, { input }: Fixtures): NoisySource =>
  input ? through(source, input) : source;

/** The stage that puts matched loads at the room's temperature on the inputs, through the input fixture. */
export function terminateInputs(
  { device, fixtures }: { device: Sides; fixtures: Fixtures },
  context: StageContext,
): { driven: DrivenDevice } {
  warnOfSourceMismatch(fixtures, context);
  const loads = thermalSource(zeros(context.points, device.s11.rows), context.ambientK);
  return { driven: drive(throughInputFixture(loads, fixtures), device) };
}
