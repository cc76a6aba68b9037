import { formatHz, InputError } from "@noisewave/rf";
import type { NoiseSweep } from "../../kernel/contracts/capabilities.js";
import { defineOperation, type OperationContext } from "../../kernel/contracts/operation.js";
import type { PowerReading, TemperatureReading } from "../../kernel/contracts/reading.js";
import { temperatureReading } from "../readings/temperature.js";
import { receiverNeeds } from "./needs.js";
import { sweepSeconds } from "./timing.js";

/** `first` is the index of the first of `receivers` among the method's receivers. */
export type NoiseRequest = NoiseSweep & { role: string; first?: number };

const NOISE_SOURCE = { role: "noiseSource", capability: "noiseSource", otherwise: "analyzer" } as const;
const SETTLING_SECONDS = 0.2;

const meterNeeds = ({ role, ifBandwidthHz, receivers }: NoiseRequest) =>
  receiverNeeds(role, "noisePower", { ifBandwidthHz }, receivers);

const settings = ({ role, ifBandwidthHz }: NoiseRequest) => ({
  instrument: role,
  ifBandwidth: formatHz(ifBandwidthHz),
});

async function readNoise(
  { role, first = 0, ...sweep }: NoiseRequest,
  { use }: OperationContext,
): Promise<PowerReading> {
  const { watts, samples, noiseBandwidthHz, noiseBandwidthStated } = await use(role, "noisePower").measure(sweep);
  const traces = sweep.receivers.map((_, i) => ({ signal: "noise", receiver: first + i }) as const);
  const frequencyHz = Float64Array.from(sweep.frequencyHz);
  return {
    kind: "power",
    frequencyHz,
    watts,
    traces,
    role,
    calibrated: false,
    samples,
    noiseBandwidthHz,
    noiseBandwidthStated,
  };
}

export const measureNoise = defineOperation<NoiseRequest>({
  name: "measure-noise",
  needs: meterNeeds,
  seconds: ({ frequencyHz, seconds }) => sweepSeconds(frequencyHz, seconds),
  settings,
  run: readNoise,
});

export const switchNoiseSource = defineOperation<{ on: boolean }>({
  name: "switch-noise-source",
  needs: () => [NOISE_SOURCE],
  seconds: () => SETTLING_SECONDS,
  async run({ on }, { use }) {
    await use("noiseSource", "noiseSource").set(on);
    return undefined;
  },
});

/** One receiver with the noise source off, then on. It leaves the source off. */
export const measureColdAndHot = defineOperation<NoiseRequest>({
  name: "measure-cold-and-hot",
  needs: (request) => [NOISE_SOURCE, ...meterNeeds(request)],
  seconds: ({ frequencyHz, seconds }) => 2 * (SETTLING_SECONDS + sweepSeconds(frequencyHz, seconds)),
  settings,
  async run(request, context): Promise<PowerReading> {
    await context.use("noiseSource", "noiseSource").set(false);
    const cold = await readNoise(request, context);
    await context.use("noiseSource", "noiseSource").set(true);
    const hot = await readNoise(request, context);
    await context.use("noiseSource", "noiseSource").set(false);
    return { ...cold, watts: [...cold.watts, ...hot.watts], traces: [...cold.traces, ...hot.traces] };
  },
});

export const readEnrTable = defineOperation<Record<string, never>>({
  name: "read-enr-table",
  needs: () => [NOISE_SOURCE],
  seconds: () => 0,
  async run(_, { use }): Promise<TemperatureReading> {
    const table = await use("noiseSource", "noiseSource").enr();
    if (!table)
      throw new InputError(
        "The noise source has no ENR table. Give `data.enr` in the recipe, or `enr` in the bench file.",
      );
    return temperatureReading(table);
  },
});
