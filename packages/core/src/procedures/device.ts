import {
  type DrivenDevice,
  drive,
  InputError,
  magnitudeSquared,
  type NoisySource,
  range,
  removeAfter,
  removeBefore,
  type Sides,
  sidesOf,
  thermalSource,
  through,
  toDb,
} from "@noisewave/rf";
import { z } from "zod";
import type { OptionsOf } from "../kernel/contracts/method.js";
import type { Step } from "../kernel/contracts/plan.js";
import type { ReadingSpec } from "../kernel/contracts/reading-spec.js";
import type { StageContext } from "../kernel/contracts/stage.js";
import { gainOf, inUsersNumbers, likeliestAssignment } from "./device-ports.js";
import { type DeviceShape, devicePart, shapeOf } from "./device-shape.js";
import { type Fixtures, fixtureReadings, warnOfSourceMismatch } from "./fixtures.js";
import { matchOptions } from "./match-keys.js";
import { loadsMatch } from "./mismatch.js";
import { type DeviceBlock, deviceNetwork } from "./readings/device.js";
import type { NetworkBlock } from "./readings/network-block.js";
import { type DrivenByLoads, unknownSourceDependence } from "./source-dependence.js";
import { networkStep, type VnaPlan } from "./vna.js";

export const deviceOptions = {
  ...matchOptions,
  dutIncludesFixtures: z
    .boolean()
    .optional()
    .describe(
      "Whether the device's S-parameters were taken through the fixtures. The bench's are, unless this is false",
    ),
};

/** A number stands for that many paths on both sides: two for a differential device, and one for a two-port. */
export function deviceReadings(device: 1 | 2 | DeviceShape) {
  const shape = shapeOf(device);
  return {
    dut: deviceNetwork("the amplifier's S-parameters", shape) as ReadingSpec<NetworkBlock>,
    inputFixture: fixtureReadings(shape.inputs).inputFixture,
    outputFixture: fixtureReadings(shape.outputs).outputFixture,
  };
}

export function deviceStep(plan: VnaPlan, device: 1 | 2 | DeviceShape): Step {
  const shape = shapeOf(device);
  return networkStep(plan, {
    title: "Measure the amplifier's S-parameters",
    reading: "dut",
    part: devicePart(shape),
    ports: shape.inputs + shape.outputs,
  });
}

const inputsOf = ({ s, inputs = s.rows / 2 }: DeviceBlock): number[] => range(0, inputs);

/** An amplifier without its supply passes far less than this, between any two ports and at any frequency. */
const LEAST_GAIN_DB = -15;

function judgeDevice(dut: DeviceBlock, context: StageContext): void {
  const { s, source } = dut;
  const ports = range(0, s.rows);
  const passes = (to: number, from: number) =>
    to !== from && magnitudeSquared(s, to, from).some((gain) => toDb(gain) > LEAST_GAIN_DB);
  if (source !== "bench" || ports.some((to) => ports.some((from) => passes(to, from)))) {
    warnOfPortMap(dut, context);
    return;
  }
  context.warn(
    "amplifier-unpowered",
    `The amplifier has under ${LEAST_GAIN_DB} dB of gain between any of its ports, so it seems unpowered. Check its supply and its cables, and measure again.`,
    undefined,
    { doubtful: true },
  );
}

function warnOfPortMap(dut: DeviceBlock, { warn }: StageContext): void {
  const { s, filePorts } = dut;
  const stated = { input: inputsOf(dut), output: range(inputsOf(dut).length, s.rows) };
  const likeliest = likeliestAssignment(s);
  if (!(gainOf(s, likeliest) > 2 * gainOf(s, stated))) return;
  const { input, output, key } = inUsersNumbers(likeliest, filePorts);
  const onBench = s.rows === 3 ? "Check `ports`, and the amplifier's cables." : "Check the amplifier's cables.";
  const remedy = filePorts ? `If that is right, give ${key}.` : onBench;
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
  const sides = sidesOf(measured.s, inputsOf(measured));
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
  if (!context.trial) judgeDevice(dut, context);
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
  const loads = thermalSource(loadsMatch(context, device.s11.rows), context.ambientK);
  const driven: DrivenByLoads = drive(throughInputFixture(loads, fixtures), device);
  driven.dependence = unknownSourceDependence(device.s11, context);
  return { driven };
}
