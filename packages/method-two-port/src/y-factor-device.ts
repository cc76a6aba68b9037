// From the Y-factor of all that follows the noise source to the device's own noise figure.
import {
  deembedCascade,
  deembedDevice,
  type Fixtures,
  type GainAndNoise,
  InputError,
  inDb,
  matchedDevice,
  type NetworkBlock,
  noiseFigure,
  type StageContext,
  unknownMatch,
  unmeasuredDevice,
  warnOfSourceMismatch,
} from "@noisewave/core";
import { differenceOf, identity, magnitudeSquared, quotientOf, toDb } from "@noisewave/rf";

interface Values {
  cascade: GainAndNoise;
  fixtures: Fixtures;
  dut?: NetworkBlock;
  receivers?: NetworkBlock[];
}

type Context = StageContext<{ dutIncludesFixtures?: boolean; match?: { input?: number; receiver?: number } }>;

const GAINS_DIFFER_DB = 1;

/** The gain is the noise source's. S-parameters give the reflections, and a check on that gain. */
export function amplifierNoiseFigure({ cascade, fixtures, dut }: Values, context: Context) {
  const { points, warn } = context;
  warnOfSourceMismatch(fixtures, context);
  const device = dut
    ? deembedDevice({ dut, fixtures }, context).device
    : unmeasuredDevice(identity(points, 1), context);
  const model = { before: fixtures.input, device, after: fixtures.output, gainUnknown: true };
  const { factor, gain, modelGain } = deembedCascade(cascade, model, context);
  const differenceDb = (p: number) => toDb(cascade.gain[p] / modelGain[p]);
  warn(
    "gains-differ",
    (p) =>
      `The gain that the noise source shows differs by ${differenceDb(p).toFixed(2)} dB from that of \`data.dut\`. Check the file, the cables and the amplifier's supply, and that the analyzer is not compressed.`,
    (p) => dut !== undefined && Math.abs(differenceDb(p)) > GAINS_DIFFER_DB,
  );
  const availableGain = quotientOf(gain, differenceOf(1, magnitudeSquared(device.s22)));
  return { ...noiseFigure(factor, context, availableGain), gainDb: inDb(gain) };
}

/** A receiver that is measured whole has an input, and no output or gain. Its match may go by either name. */
export function receiverNoiseFigure({ cascade, fixtures, dut, receivers }: Values, context: Context) {
  if (dut || fixtures.output) {
    throw new InputError(
      `With \`secondStage: none\` the device is the whole receiver, so leave out \`data.${dut ? "dut" : "outputFixture"}\`. Give its match as \`data.receivers\`.`,
    );
  }
  warnOfSourceMismatch(fixtures, context);
  const { input, receiver } = context.options.match ?? {};
  const kind = input === undefined && receiver !== undefined ? "receiver" : "input";
  const matched = matchedDevice(identity(context.points, 1));
  const device = { ...matched, s11: receivers?.[0].s ?? unknownMatch(context, kind, "device") ?? matched.s11 };
  return noiseFigure(
    deembedCascade(cascade, { before: fixtures.input, device, gainUnknown: true }, context).factor,
    context,
  );
}
