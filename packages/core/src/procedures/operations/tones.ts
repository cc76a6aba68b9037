import { formatHz, magnitudeSquared, toDb } from "@noisewave/rf";
import { defineOperation } from "../../kernel/contracts/operation.js";
import type { PowerReading } from "../../kernel/contracts/reading.js";
import { InstrumentError } from "../../kernel/errors.js";
import { receiverNeeds, toneDemand } from "./needs.js";
import { sweepSeconds } from "./timing.js";

type Tone = { frequencyHz: readonly number[]; sourcePort: number; powerW: number; ifBandwidthHz: number };

const SOURCE = { role: "vna", capability: "tone" } as const;
const SENSOR = { role: "powerSensor", capability: "absolutePower" } as const;
const REFERENCE = { signal: "tone", receiver: -1 } as const;
const [ZERO_SECONDS, SENSOR_SECONDS] = [5, 0.1];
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

/** The power at the end of the source's cable, against the source's reference wave. */
export const measureSourcePower = defineOperation<Tone>({
  name: "measure-source-power",
  needs: (tone) => [
    { ...SOURCE, demand: toneDemand(tone) },
    { ...SENSOR, demand: { powerW: tone.powerW } },
  ],
  seconds: ({ frequencyHz }) => frequencyHz.length * SENSOR_SECONDS,
  async run({ frequencyHz, ...tone }, { use, signal }): Promise<PowerReading> {
    const [sensor, reference] = [new Float64Array(frequencyHz.length), new Float64Array(frequencyHz.length)];
    for (const [p, hertz] of frequencyHz.entries()) {
      signal.throwIfAborted();
      reference[p] = await use("vna", "tone").emit({ ...tone, frequencyHz: hertz });
      sensor[p] = await use("powerSensor", "absolutePower").read(hertz);
      if (!(toDb(sensor[p] / tone.powerW) > -MOST_LOSS_DB)) {
        const message = `it reads over ${MOST_LOSS_DB} dB less than the source gives at ${formatHz(hertz)}. Is it on VNA port ${tone.sourcePort}?`;
        throw new InstrumentError(message, { retry: false });
      }
    }
    return {
      kind: "power",
      frequencyHz: Float64Array.from(frequencyHz),
      watts: [sensor, reference],
      traces: [{ signal: "absolute", receiver: 0 }, REFERENCE],
      role: "powerSensor",
      calibrated: false,
    };
  },
});

/** A receiver's reading of the source through a direct connection, against the source's reference wave. */
export const measureReceiverTone = defineOperation<Tone & { port: number; receiver: number }>({
  name: "measure-receiver-tone",
  needs: (tone) => receiverNeeds("vna", "tone", toneDemand(tone), [tone.port]),
  seconds: ({ frequencyHz, ifBandwidthHz }) => sweepSeconds(frequencyHz, 1 / ifBandwidthHz),
  async run({ port, receiver, ...tone }, { use }): Promise<PowerReading> {
    const waves = await use("vna", "tone").measure({ ...tone, receivers: [port] });
    const [reference, received] = [magnitudeSquared(waves, 0), magnitudeSquared(waves, 1)];
    if (received.every((watts, p) => toDb(watts / reference[p]) < -MOST_LOSS_DB)) {
      throw new InstrumentError(
        `receiver ${port} hardly hears the source. Is it on port ${tone.sourcePort}'s cable, and powered?`,
        { retry: false },
      );
    }
    return {
      kind: "power",
      frequencyHz: Float64Array.from(tone.frequencyHz),
      watts: [received, reference],
      traces: [{ signal: "tone", receiver }, REFERENCE],
      role: "vna",
      calibrated: false,
    };
  },
});
