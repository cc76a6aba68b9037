import { quote } from "@noisewave/scpi";
import { type Vna, WAVE_CHANNEL } from "./vna.js";

const CALCULATE = `CALC${WAVE_CHANNEL}`;

const traceName = (wave: string) => `nw${wave}`;

/** A channel's traces: each name with the parameter that it measures, such as `S21` or `B3D1RMS`. */
export async function catalogue({ session }: Vna, channel: number): Promise<Map<string, string>> {
  const [list = ""] = await session.queryStrings(`CALC${channel}:PAR:CAT?`);
  const fields = list.split(",").map((field) => field.trim());
  return new Map(fields.flatMap((field, i) => (i % 2 ? [[fields[i - 1], field.toUpperCase()] as const] : [])));
}

export const selectTrace = ({ session }: Vna, channel: number, name: string): Promise<void> =>
  session.write(`CALC${channel}:PAR:SEL ${quote(name)}`);

/** Leaves the wave channel with these traces alone, since any other could drive a port. Selects the first. */
export async function defineWaves(vna: Vna, waves: readonly string[]): Promise<void> {
  const wanted = new Map(waves.map((wave) => [traceName(wave), wave]));
  const present = await catalogue(vna, WAVE_CHANNEL);
  for (const [name, wave] of wanted) {
    if (present.get(name) === wave) continue;
    await vna.session.write(`${CALCULATE}:PAR:${present.has(name) ? "MEAS" : "SDEF"} ${quote(name)},${quote(wave)}`);
  }
  for (const name of present.keys()) {
    if (!wanted.has(name)) await vna.session.write(`${CALCULATE}:PAR:DEL ${quote(name)}`);
  }
  await selectTrace(vna, WAVE_CHANNEL, traceName(waves[0]));
}

/** Fills `into` with a wave of the last sweep: real and imaginary parts in turn, in √W. `bits` is the format in use. */
export async function readWave(vna: Vna, wave: string, into: Float64Array, bits: 32 | 64): Promise<Float64Array> {
  const command = `${CALCULATE}:PAR:SEL ${quote(traceName(wave))};:${CALCULATE}:DATA? SDAT`;
  return vna.session.queryFloats(command, into, { bits, scale: vna.waveScale });
}
