import { InstrumentError } from "@noisewave/core";
import { quote } from "@noisewave/scpi";
import { NETWORK_CHANNEL, queryCatalogue, type Vna, WAVE_CHANNEL } from "./vna.js";

/** Gives each trace's header, such as `CALC1:MEAS5`. A trace's number must be unused in every channel. */
async function addTraces({ session }: Vna, channel: number, parameters: readonly string[]): Promise<string[]> {
  const used = await queryCatalogue(session, "SYST:MEAS:CAT?");
  const traces: string[] = [];
  for (let number = 1; traces.length < parameters.length; number++) {
    if (!used.includes(number)) traces.push(`CALC${channel}:MEAS${number}`);
  }
  await session.write(traces.map((trace, i) => `${trace}:DEF ${quote(parameters[i])}`).join(";:"));
  return traces;
}

/**
 * Makes the channel anew, once a connection. That removes whatever an earlier user left in it and no query of ours would
 * show: another measurement class, a frequency offset, pulses. The first trace of a channel creates it.
 */
export async function openChannel(vna: Vna, channel: number): Promise<void> {
  const channels = await queryCatalogue(vna.session, "SYST:CHAN:CAT?");
  if (channels.includes(channel)) {
    if (vna.renewed.has(channel)) return;
    // The analyzer is never left without a channel.
    const other = channel === WAVE_CHANNEL ? NETWORK_CHANNEL : WAVE_CHANNEL;
    if (channels.length === 1) await addTraces(vna, other, ["S11"]);
    await vna.session.write(`SYST:CHAN:DEL ${channel}`);
  }
  await addTraces(vna, channel, ["S11"]);
  vna.renewed.add(channel);
}

/** Leaves an open channel with new traces alone, which have no smoothing, gating or maths, and gives their headers. */
export async function defineTraces(vna: Vna, channel: number, parameters: readonly string[]): Promise<string[]> {
  const old = await queryCatalogue(vna.session, `SYST:MEAS:CAT? ${channel}`);
  const traces = await addTraces(vna, channel, parameters);
  if (old.length > 0) await vna.session.write(old.map((number) => `CALC${channel}:MEAS${number}:DEL`).join(";:"));
  return traces;
}

/** Fills `into` with real and imaginary parts in turn. The analyzer sends zeros for what it has not measured. */
export async function readTrace(
  { session }: Vna,
  trace: string,
  into: Float64Array,
  format?: { bits: 32 | 64; scale: number },
): Promise<Float64Array> {
  const command = `${trace}:DATA:SDATA?`;
  await session.queryFloats(command, into, format);
  for (let at = 0; at < into.length; at += 2) {
    if (into[at] === 0 && into[at + 1] === 0)
      throw new InstrumentError(`point ${at / 2 + 1} is exactly zero, so it was not measured`, { command });
  }
  return into;
}
