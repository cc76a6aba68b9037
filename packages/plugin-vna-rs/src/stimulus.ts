import { formatHz } from "@noisewave/rf";
import { type ChannelSetup, levelDbm } from "./channel.js";
import { useFormat } from "./traces.js";
import { NETWORK_CHANNEL, refusal, type Vna } from "./vna.js";

/** The synthesizer's resolution. */
const TOLERANCE_HZ = 1;
const IN_RANGE = { tolerance: TOLERANCE_HZ, remedy: "keep the sweep within the instrument's frequency range" };

export type SweepType = "POIN" | "LIN" | "SEGM";

export function checkFrequencies(frequencyHz: readonly number[]): void {
  const ascending = frequencyHz.every((hertz, i) => Number.isFinite(hertz) && hertz > (frequencyHz[i - 1] ?? 0));
  if (frequencyHz.length === 0 || !ascending) throw refusal("a sweep needs frequencies that are positive and ascend");
}

function isEven(frequencyHz: readonly number[]): boolean {
  const first = frequencyHz[0];
  const step = (frequencyHz[frequencyHz.length - 1] - first) / (frequencyHz.length - 1);
  return frequencyHz.every((hertz, i) => Math.abs(hertz - first - i * step) <= TOLERANCE_HZ / 2);
}

/** `POIN` is the instrument's "CW mode": one frequency, again and again. */
export async function holdFrequency({ session }: Vna, channel: number, hertz: number, points: number): Promise<void> {
  const sense = `SENS${channel}`;
  await session.ensure(
    [`${sense}:SWE:TYPE`, "POIN"],
    [`${sense}:FREQ:CW`, hertz, IN_RANGE],
    [`${sense}:SWE:POIN`, points],
  );
}

/** Sets the frequencies and checks every one of them. The channel must have a selected trace. */
export async function setFrequencies(
  vna: Vna,
  channel: number,
  frequencyHz: readonly number[],
  setup: ChannelSetup,
): Promise<SweepType> {
  const { session } = vna;
  const sense = `SENS${channel}`;
  const points = frequencyHz.length;
  if (points === 1 && channel !== NETWORK_CHANNEL) {
    await holdFrequency(vna, channel, frequencyHz[0], 1);
    return "POIN";
  }

  const type = points > 1 && isEven(frequencyHz) ? "LIN" : "SEGM";
  await session.set(`${sense}:SWE:TYPE`, "LIN");
  if (type === "LIN") {
    await session.write(`${sense}:FREQ:STAR ${frequencyHz[0]};:${sense}:FREQ:STOP ${frequencyHz[points - 1]}`);
    await session.set(`${sense}:SWE:POIN`, points);
  } else {
    const shared = [`BWID ${setup.ifBandwidthHz}`, ...(setup.powerW ? [`POW ${levelDbm(setup.powerW)}`] : [])];
    await session.write(`${sense}:SEGM:DEL:ALL`);
    for (const [i, hertz] of frequencyHz.entries()) {
      const commands = ["ADD", "SWE:POIN 1", `FREQ:STAR ${hertz}`, `FREQ:STOP ${hertz}`, ...shared];
      await session.write(commands.map((command) => `${sense}:SEGM${i + 1}:${command}`).join(";:"));
    }
    await session.set(`${sense}:SWE:TYPE`, "SEGM");
  }

  const command = `CALC${channel}:DATA:STIM?`;
  await useFormat(vna, 64);
  const taken = await session.queryFloats(command, new Float64Array(points));
  const wrong = frequencyHz.findIndex((hertz, i) => Math.abs(hertz - taken[i]) > TOLERANCE_HZ);
  if (wrong < 0) return type;
  const message = `${formatHz(frequencyHz[wrong])} reads back as ${formatHz(taken[wrong])}`;
  throw refusal(`${message}: ${IN_RANGE.remedy}`, command);
}
