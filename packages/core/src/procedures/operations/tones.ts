import { formatHz, InputError, isInputError, magnitudeSquared, range, toDb } from "@noisewave/rf";
import type { JsonObject } from "../../kernel/contracts/json.js";
import { defineOperation, type OperationContext } from "../../kernel/contracts/operation.js";
import type { RecordReading } from "../../kernel/contracts/reading.js";
import { InstrumentError } from "../../kernel/errors.js";
import type { ReceiverToneReading, SourcePowerReading } from "../readings/tones.js";
import { sourceNeeds, toneNeeds } from "./needs.js";
import { atSecondLevel, findCompression } from "./second-level.js";
import { sweepSeconds } from "./timing.js";

type Tone = { frequencyHz: readonly number[]; sourcePort: number; powerW: number; ifBandwidthHz: number };

const SOURCE = { role: "vna", capability: "tone" } as const;
const SENSOR = { role: "powerSensor", capability: "absolutePower" } as const;
const REFERENCE = { signal: "tone", receiver: -1 } as const;
const ZERO_SECONDS = 5;
const SENSOR_SECONDS = 0.1;
/** No cable loses this much: the sensor is then not on the port. */
const MOST_LOSS_DB = 20;

export const zeroPowerSensor = defineOperation<Record<string, never>>({
  name: "zero-power-sensor",
  needs: () => [SOURCE, SENSOR],
  seconds: () => ZERO_SECONDS,
  async run(_, { use, safeState }) {
    await safeState();
    await use("powerSensor", "absolutePower").zero();
    return undefined;
  },
});

/** The source's broadband noise changes slowly with its frequency, so a few points show it. */
const SECOND_LEVEL_POINTS = 5;

function secondLevelPoints({ length }: readonly number[]): number[] {
  const count = Math.min(length, SECOND_LEVEL_POINTS);
  return range(0, count).map((i) => Math.round((i * (length - 1)) / Math.max(1, count - 1)));
}

async function readSensor({ frequencyHz, ...tone }: Tone, { use, signal }: OperationContext) {
  const sensorW = new Float64Array(frequencyHz.length);
  const referenceW = new Float64Array(frequencyHz.length);
  for (const [p, hertz] of frequencyHz.entries()) {
    signal.throwIfAborted();
    referenceW[p] = await use("vna", "tone").emit({ ...tone, frequencyHz: hertz });
    sensorW[p] = await use("powerSensor", "absolutePower").read(hertz);
    if (!(toDb(sensorW[p] / tone.powerW) > -MOST_LOSS_DB)) {
      const message = `it reads over ${MOST_LOSS_DB} dB less than the source gives at ${formatHz(hertz)}. Is it on VNA port ${tone.sourcePort}?`;
      throw new InstrumentError(message, { retry: false });
    }
  }
  return { sensorW, referenceW };
}

/** The power at the end of the source's cable, against the source's reference wave, and at a second level. */
export const measureSourcePower = defineOperation<Tone>({
  name: "measure-source-power",
  needs: (tone) => [
    ...sourceNeeds("tone", tone, [tone.sourcePort], "calibrationPower"),
    { ...SENSOR, demand: { powerW: tone.powerW } },
  ],
  seconds: ({ frequencyHz }) => (frequencyHz.length + secondLevelPoints(frequencyHz).length) * SENSOR_SECONDS,
  async run(tone, context): Promise<SourcePowerReading> {
    const { sensorW, referenceW } = await readSensor(tone, context);
    const points = secondLevelPoints(tone.frequencyHz);
    const frequencyHz = points.map((p) => tone.frequencyHz[p]);
    const second = await atSecondLevel(tone.powerW, (powerW) => readSensor({ ...tone, frequencyHz, powerW }, context));
    return {
      kind: "power",
      frequencyHz: Float64Array.from(tone.frequencyHz),
      watts: [sensorW, referenceW],
      traces: [{ signal: "absolute", receiver: 0 }, REFERENCE],
      role: "powerSensor",
      calibrated: false,
      secondLevel: { points, ...second.measured },
    };
  },
});

type ReceiverTone = Tone & {
  port: number;
  receiver: number;
  /** Of the noise readings that it calibrates. */
  noiseIfBandwidthHz?: number;
  /** The name of the reading with the VNA's calibration. If the run has that, the source's match is taken from it. */
  calibration?: string;
  /** Keeps a compressed reading, which then puts every result in doubt, instead of refusing it. */
  keepCompressed?: boolean;
};

function calibrationName(reading: string | undefined, context: OperationContext): string | undefined {
  try {
    return reading && context.reading<RecordReading<{ name: string }>>(reading).value.name;
  } catch (error) {
    if (isInputError(error)) return undefined;
    throw error;
  }
}

/** A receiver's reading of the source through a direct connection, against the source's reference wave. */
export const measureReceiverTone = defineOperation<ReceiverTone>({
  name: "measure-receiver-tone",
  needs: (tone) => toneNeeds(tone, [tone.port]),
  // On some VNAs the gain depends on it.
  settings: ({ noiseIfBandwidthHz }): JsonObject =>
    noiseIfBandwidthHz ? { ifBandwidth: formatHz(noiseIfBandwidthHz) } : {},
  seconds: ({ frequencyHz, ifBandwidthHz }) => 2 * sweepSeconds(frequencyHz, 1 / ifBandwidthHz),
  async run({ port, receiver, calibration, keepCompressed, ...tone }, context): Promise<ReceiverToneReading> {
    const { frequencyHz, sourcePort, ifBandwidthHz } = tone;
    async function sweep(powerW: number) {
      const waves = await context.use("vna", "tone").measure({ ...tone, powerW, receivers: [port] });
      const reference = magnitudeSquared(waves, 0);
      const received = magnitudeSquared(waves, 1);
      return { reference, received, gain: received.map((watts, p) => watts / reference[p]) };
    }
    const { reference, received, gain } = await sweep(tone.powerW);
    if (gain.every((ratio) => toDb(ratio) < -MOST_LOSS_DB)) {
      throw new InstrumentError(
        `receiver ${port} hardly hears the source. Is it on port ${sourcePort}'s cable, and powered?`,
        { retry: false },
      );
    }
    const measureGain = async (powerW: number) => (await sweep(powerW)).gain;
    const compression = await findCompression({
      ...tone,
      what: `Noise receiver ${port}`,
      key: "tonePower",
      gain,
      measureGain,
    });
    if (compression && !keepCompressed) throw new InputError(compression);

    const name = calibrationName(calibration, context);
    const onePort = { frequencyHz, ports: [sourcePort], ifBandwidthHz, powerW: tone.powerW };
    const sourceMatch = name && (await context.use("vna", "sParameters")?.sourceMatch?.(onePort, name));
    return {
      kind: "power",
      frequencyHz: Float64Array.from(frequencyHz),
      watts: [received, reference],
      traces: [{ signal: "tone", receiver }, REFERENCE],
      role: "vna",
      calibrated: false,
      ...(compression && { compression }),
      ...(sourceMatch && { sourceMatch }),
    };
  },
});
